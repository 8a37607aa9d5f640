citation: >-
  Vaughan, D. S., and J. T. Carmichael. 2001. *Bag and size limit analyses for red drum in northern
  and southern regions of the U.S. Atlantic.* NOAA Technical Memorandum NMFS-SEFSC-454.
cite: "@vaughan2001"
printed: printed.csv
pinned: errata.csv
rounded:
  - {table: ["2", "3", 6a], row: ["age *", "* in"], column: ["[!st]*", "south*", trawl]}
  - {table: ["10"], row: [b0, b1, k, "t0*", a, b, "maturity*"]}

rules:
  - quantity: [unavailable]
    note: Sample sizes, landings and settings of the assessment are quoted without their records
  - {quantity: ["restated/*"], status: consistent, note: The text repeats a table}
  - quantity: [status_quo_escapement, status_quo_spr]
    status: approximate
    note: The text quotes the assessment; the mean F of Table 2 stands in for its yearly F

errata:
  - title: The results for a one-fish bag with a higher minimum size are far too good
    name: results-fish-bag
    note: The printed F does not follow from Tables 2, 3, 4a and 6a, and the benchmarks inherit it
    advice: >
      {% set cells = audit.cells("spr/base/1/*", "11a") %}{% set wrong = cells[cells.status == "erratum"] %}
      **An erratum changes the advice.** For a one-fish bag with a raised minimum size, the published
      document prints an SPR of {{ wrong.published.min() | number(1) }}% to
      {{ wrong.published.max() | number(1) }}%. Its own inputs give
      {{ wrong.computed.min() | number(1) }}% to {{ wrong.computed.max() | number(1) }}%, and
      {{ (wrong.computed < 100 * target_spr).sum() | words }} of those
      {{ wrong | length | words }} options miss the target.
    explanation: >
      {% set f = audit.cells("adjusted_f/base/1/*/2", "8a") %}
      For minimum sizes of 15 to 20 in, Table 8a prints an $F$ at age 2 as low as
      {{ f.published.min() | number(3) }}, where we find no less than
      {{ f.computed.min() | number(3) }}. Deaths among fish that were already being released come to
      {{ fishery.f_by_gear["released"][2] | number(3) }} by themselves, and no limit can lower them.
      Table 11a carries the low $F$ into escapement and SPR. The other bag limits agree with print, so
      the cause is likely a slip in one block of a spreadsheet. We found none that gives the printed
      values back.

  - title: A one-fish bag at the current slot does not quite reach the target
    explanation: >
      Read to the nearest percent, the text is right that it does. Table 11a prints {{ audit.printed("spr/base/1/14/27") | percent }},
      and we find {{ tightest.spr | percent(2) }}. Both are under {{ target_spr | rate }}.

  - title: The text counts one angler trip fewer than Table 4a
    name: text-counts-angler
    note: Table 4a implies one more angler trip than the text reports
    explanation: >
      Under a one-fish bag each trip keeps one fish, so Table 4a implies
      {{ angler_trips.trips.sum() | number }} trips, of which {{ angler_trips.share.iloc[0] | percent }}
      kept one. The text has {{ audit.printed("angler_trips") | number }} and
      {{ audit.printed("one_fish_share") | percent }}.

  - title: Two cells of Table 8b have a stray fourth digit
    note: Printed with a stray fourth digit; the same option has three in Table 8a
    explanation: >
      They read 0.1059 and 0.1259, where Table 8a has 0.105 and 0.125 for the same options. Both lie
      within the tolerance either way.

  - title: One row of the age–length key does not sum to one
    explanation: >
      In Table 6a the shares at 37 in sum to {{ key_sums[37] | number(3) }}. We use them as printed;
      that class is {{ recreational_lengths.loc[37].iloc[0] | percent }} of the catch.

  - title: The worked example shows the complement of its saving
    explanation: >
      The text gives the saving of a one-fish bag as 100(1516/2848), which is the share kept. The
      value beside it, {{ audit.printed("bag_saving/1/14/27") | percent }}, is the saving, and is right.

  - title: Equation 11 as printed does not give the printed SPR
    explanation: >
      It counts survival to the end of each age. The tables follow from survival to the start, as in
      our @eq-spr. Taken as printed, it would move SPR by up to
      {{ (100 * (late_spawning.spr - printed.spr).abs().max()) | number(1) }} points.

  - title: Table 10 labels the age at zero length as the asymptotic length
    explanation: >
      The row marked $L_\infty$ holds {{ growth.t0 }}, which can only be $t_0$. We use it so.

  - title: The heading of Table 11b names the wrong limit
    explanation: It says that the minimum size decreases. Its columns are maximum sizes.
