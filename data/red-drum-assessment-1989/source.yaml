citation: >-
  Vaughan, D. S., and T. E. Helser. 1990. *Status of the red drum stock of the Atlantic coast: stock
  assessment report for 1989.* NOAA Technical Memorandum NMFS-SEFC-263.
cite: "@vaughan1990"
printed: printed.csv
rounded:
  - {table: ["1", "2", "4", "5", "6", "10"], quantity: [input, unavailable], column: ["[!n]*"]}
  - {table: ["8", "9"], column: [intercept, slope, log a, b]}
  - {table: ["11", "12"], column: [m, z]}
  - {table: [text], row: ["M of * in the models", "share female*", "mature at*"]}

rules:
  - quantity: [unavailable]
    note: The samples, tag returns and other studies behind these were not printed
  - {quantity: ["restated/*"], status: consistent, note: The text repeats a table}

errata:
  - title: Table 13 carries the cohort forward with the wrong year's mortality
    repeatable: true
    note: Each age was reached with its own F, not that of the age before
    cells: [{quantity: ["thousands/*/cohort/*/[456]"]}]
    advice: >
      {% set adults = audit.cells("thousands/*/cohort/*/6") %}
      **The published adult stock is too large.** Table 13 of the document skips the heavy fishing at age 3,
      and so finds that such cohorts would sustain {{ span(adults.published, 1) }} thousand adults. Its own
      rates give {{ span(adults.computed, 1) }} thousand. That strengthens its warning, and leaves the
      spawning stock ratio as it was.
    explanation: >
      The numbers at age 4 follow from those at age 3 only with the $F$ of age 4, and likewise at age 5.
      @Eq-vpa needs the $F$ of the age before. The adult numbers, and the exploitation rates that the text
      draws from them, inherit this.

  - title: Four other numbers in Table 13 do not follow from the VPA
    note: Not the survivors of the age before
    cells: [{quantity: ["thousands/*/annual/1987/5", "thousands/alternate/annual/1988/[45]"]}]
    explanation: >
      {% set cells = audit.cells("thousands/*/annual/*") %}{% set wrong = cells[cells.status == "erratum"] %}
      They are age 5 in 1987 in both scenarios, and ages 4 and 5 in 1988 in the alternate one. They are printed
      as {{ wrong.published.tolist() | listing }} thousand, and we find {{ wrong.computed.tolist() | map("number", 1) | listing }}.

  - title: The transition ages do not follow from the printed growth parameters
    note: The second growth rate is printed too coarsely to give this age back
    cells: [{quantity: ["transition/*"]}]
    explanation: >
      The Atlantic curve's is printed as {{ audit.printed("transition/Atlantic") }}, and @eq-transition gives
      {{ curve.transition | number(2) }}. The age is very sensitive to $K_2$, which has one significant digit, so
      rounding is the likely cause. We use the computed age, at which the two curves meet.

  - title: The best cut in fishing mortality is misstated
    note: The text says "by" where its results mean "to"
    cells: [{quantity: ["cut/*"]}]
    explanation: >
      The text credits its gains in yield to cutting $F$ *by* 60% and 55%. They come from cutting it *to*
      {{ span(100 * lighter.multiple, 0) }}% of its level, as the sentence before says. The abstract also gives the larger gain
      from later entry as 85%, where the text has 82%.

  - title: One annual catch curve lies outside the range in the text
    note: The 1986 catch gives a lower Z
    cells: [{quantity: ["z_min/mrfss/1-5"]}]
    explanation: >
      For ages 1 to 5 in the MRFSS scenario, the range is said to start at {{ audit.printed("z_min/mrfss/1-5") }}. The catch of 1986 gives
      {{ audit.cells("z_min/mrfss/1-5").computed.iloc[0] | number(2) }}.

  - title: A larger maximum size cannot protect more fish
    explanation: >
      For 1979, Table 14 has 6% of the catch above 32 in, and only 1% above 30 in. Without the lengths we
      cannot tell which is wrong.

  - title: Small slips in Tables 2, 7 and 10
    note: Does not follow from the numbers beside it
    cells: [{table: ["2"], column: [estuary share]}, {quantity: ["fleet_catch/*", "sum/*/VPA"]}]
    explanation: >
      Two shares in Table 2 are rounded down. Table 7 gives the commercial catch at age 4 in 1986 as both 32
      and 34, and its totals use 32. One $Z$ in Table 10 is not the sum of its $F$ and $M$.

  - title: The notes to Table 9 mislead
    explanation: >
      The relations in fork length give grams, not kilograms, and use natural logarithms where the others use
      base 10. Georgia's relation is for total length, yet its weight for a fish of 200 mm standard length is
      found with no conversion.
