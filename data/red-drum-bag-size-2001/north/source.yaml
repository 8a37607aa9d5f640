citation: >-
  Vaughan, D. S., and J. T. Carmichael. 2001. *Bag and size limit analyses for red drum in northern
  and southern regions of the U.S. Atlantic.* NOAA Technical Memorandum NMFS-SEFSC-454.
cite: "@vaughan2001"
printed: printed.csv
pinned: errata.csv
rounded:
  - {table: ["2", "3", 6b], row: ["age *", "* in"], column: ["[!st]*", "south*", trawl]}
  - {table: ["10"], row: [b0, b1, k, "t0*", a, b, "maturity*"]}
  - {row: ["mean landings*"], quantity: [unavailable]}

rules:
  - quantity: [unavailable]
    note: Sample sizes, landings and settings of the assessment are quoted without their records
  - {quantity: ["restated/*"], status: consistent, note: The text repeats a table}
  - quantity: [status_quo_escapement, status_quo_spr]
    status: approximate
    note: The text quotes the assessment; the mean F of Table 2 stands in for its yearly F
  - quantity: ["adjusted_f/*/5"]
    status: approximate
    tolerance: 0.0014
    note: At age 5, most gears' F rounds to zero in Table 2

errata:
  - title: The northern results follow from the southern length frequency
    name: northern-results-follow
    note: Follows from the southern recreational length frequency, not from the northern one
    repeatable: true
    advice: >
      {% set a = audit.cells("spr/*", "12a") %}{% set all = audit.cells("spr/*", "12?") %}
      {%- set met = all[all.published >= 100 * target_spr] %}
      **An erratum changes the advice.** The published tables for this region follow only if the
      *southern* anglers' length frequency is used in place of the northern one. With the northern one,
      SPR for a raised minimum size is {{ (a.published - a.computed).min() | number(1) }} to
      {{ (a.published - a.computed).max() | number(1) }} points lower, and
      {{ (met.computed < 100 * target_spr).sum() | words }} of the {{ met | length }} options printed as
      reaching the target fall below it.
    explanation: >
      Tables 9, 12 and 13 do not follow from the northern recreational lengths in Table 3. With the
      southern column in their place, every cell agrees with print, so that column was likely carried
      over from the southern spreadsheet. Southern anglers landed many more small fish, which makes a
      minimum size look more effective than it is.
      {% if as_published %}This run repeats the slip.{% else %}A run with `as_published: true` repeats
      the slip and gets the printed tables back.{% endif %}

  - title: Pound nets and trawls land a little more than the text says
    name: pound-nets-trawls
    note: The printed landings give a higher share
    explanation: >
      {% set share = "text/share_of_all_landings_pound_net_and_trawl" %}
      Its "about {{ audit.printed(share) | rate }}" is near the share of pound nets alone. With trawls, the printed landings
      give {{ audit.cells(share).computed.iloc[0] | number(1) }}%, which is still small, as the text argues.

  - title: Equation 11 as printed does not give the printed SPR
    explanation: >
      It counts survival to the end of each age. The tables follow from survival to the start, as in
      our @eq-spr. Taken as printed, it would move SPR by up to
      {{ (100 * (late_spawning.spr - printed.spr).abs().max()) | number(1) }} points.

  - title: Table 10 labels the age at zero length as the asymptotic length
    explanation: >
      The row marked $L_\infty$ holds {{ growth.t0 }}, which can only be $t_0$. We use it so.

  - title: The headings of Table 9b name the wrong limits
    explanation: >
      Its caption has the maximum size increasing, and its header a minimum of 27 in. Its columns are
      falling maximum sizes, with a minimum of 18 in.

  - title: The caption of Table 13 misstates the commercial assumptions
    explanation: >
      It says that they cut $F$ outside the slot by 25%. Table 7 and the text cut it by 75%, and the
      printed results follow from 75%.
