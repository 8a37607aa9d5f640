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

question: >
  The document asks which bag and size limits would bring red drum in the northern region to the
  target of {{ target_spr | rate }} static spawning potential ratio (SPR). SPR is a recruit's lifetime spawning, as a
  share of that with no fishing. Nobody knew how the commercial fishery would respond to new size limits, so the authors try
  several assumptions. In the optimistic one, which is also our main one, its nets spare every fish outside the limits. In the pessimistic one, they spare
  {{ commercial_assumptions.b.outside | rate }} of those fish and take {{ -commercial_assumptions.b.inside | rate }} more of the legal ones.

findings:
  - claim: At the fishing mortality of 1992–1997, SPR is 18%, well below the overfishing threshold.
    basis: recomputed
    figures: [status_quo_spr]
    unit: SPR
    checks:
      The status quo SPR is below the overfishing threshold of 30%: computed('status_quo_spr') < threshold_spr
    reason: The authors think it too high, since commercial discards were not counted.
  - claim: With the current size limits of 18–27 in, even a bag limit of one fish misses the target.
    basis: recomputed
    figures: [spr/base/1/18/27]
    unit: SPR
    checks:
      With one fish at 18–27 in, SPR is below the target: computed('spr/base/1/18/27') < target_spr
    reason: The error described below explains our lower figure.
  - claim: On the optimistic assumption, a higher minimum size can reach the target, but only if it is at least 21 in.
    basis: recomputed
    figures: [text/least_minimum_size_that_reaches_the_target]
    unit: in
    checks:
      No minimum size below 21 in reaches the target: computed('text/least_minimum_size_that_reaches_the_target') >= 21
      A minimum of 21 in reaches the target with some bag: computed('spr/base/*/21/27').max() >= target_spr
    reason: >
      The document shows 21 in reaching the target with one fish. We find {{ audit.cells("spr/base/*/21/27").computed.max() | number(1) }}% SPR there.
  - claim: On the same assumption, a lower maximum size can reach the target, but only if it is at most 24 in.
    basis: recomputed
    figures: [text/largest_maximum_size_that_reaches_the_target]
    unit: in
    checks:
      A maximum of 24 in reaches the target with some bag: computed('spr/base/*/18/24').max() >= target_spr
      A maximum of 24 in reaches the target with every bag, as printed: computed('spr/base/*/18/24').min() >= target_spr
    reason: >
      The document finds 24 in enough with every bag limit. We find it enough only with a bag of
      {{ (audit.cells("spr/base/*/18/24").computed >= 100 * target_spr).sum() | counted("fish", "fish") }}.
  - claim: On the pessimistic assumption, a minimum size of at least 22 in may be necessary.
    basis: recomputed
    figures: [text/least_minimum_size_that_reaches_the_target_alternate_b]
    unit: in
    checks:
      Under the pessimistic assumption B, no minimum size below 22 in reaches the target: computed('text/least_minimum_size_that_reaches_the_target_alternate_b') >= 22
    reason: The authors give only a lower bound. It is right, but 22 in would not be enough.

conclusions: |
  **Conclusions.** @vaughan2001 credit the limits of 1992 with raising SPR from about 1% to
  {{ audit.printed("status_quo_spr") | rate }}. That is below the threshold, and likely too high, since commercial discards were not
  counted. Most anglers keep one fish, so a lower bag gains little. The target takes a narrower slot,
  and how much narrower depends on what the commercial gears do.

  **Management advice.** More restrictions are needed if the council is to reach its target. The
  document calls its base case for the commercial gears optimistic, since it saves every fish outside
  the slot. It supposes that the commercial quota stays, and it recommends no one option.

  **Research needs.** The authors stress how much rests on the assessment's own assumptions, about the
  sizes of released fish and the selectivity of age 3. They could not study a bag above five fish, a
  wider slot, or future non-compliance. For this region they ask for data on commercial discards at
  sea, and for samples of single gill net and haul seine trips, without which North Carolina's new trip
  limit cannot be judged.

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
      {% set all = audit.cells("spr/*", "12?") %}
      {%- set met = all[all.published >= 100 * target_spr] %}
      **We found an error that makes the printed limits too lenient.** The document's northern results can be reproduced only by using the lengths of the fish that
      *southern* anglers landed. With the northern lengths, {{ (met.computed < 100 * target_spr).sum() | words }} of the {{ met | length }} options that it
      shows reaching the target miss it.
    explanation: >
      {% set a = audit.cells("spr/*", "12a") %}
      Published Tables 9, 12 and 13 do not follow from the northern recreational lengths in published Table 3. With the
      southern column in their place, every cell agrees with print, so that column was likely carried
      over from the southern spreadsheet. Southern anglers landed many more small fish, which makes a
      minimum size look more effective than it is.
      {% if as_published %}This run repeats the slip.{% else %}A run with `as_published: true` repeats
      the slip and gets the printed tables back. With the northern lengths, SPR for a raised minimum size is
      {{ (a.published - a.computed) | span(1) }} points lower.{% endif %}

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

  - title: Published Table 10 labels the age at zero length as the asymptotic length
    explanation: >
      The row marked $L_\infty$ holds {{ growth.t0 }}, which can only be $t_0$. We use it so.

  - title: The headings of published Table 9b name the wrong limits
    explanation: >
      Its caption has the maximum size increasing, and its header a minimum of 27 in. Its columns are
      falling maximum sizes, with a minimum of 18 in.

  - title: The caption of published Table 13 misstates the commercial assumptions
    explanation: >
      It says that they reduce $F$ outside the slot by 25%. Published Table 7 and the text reduce it by 75%, and the
      printed results follow from 75%.
