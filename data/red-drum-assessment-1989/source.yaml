citation: >-
  Vaughan, D. S., and T. E. Helser. 1990. *Status of the red drum stock of the Atlantic coast: stock
  assessment report for 1989.* NOAA Technical Memorandum NMFS-SEFC-263.
cite: "@vaughan1990"
printed: printed.csv
pinned: errata.csv
rounded:
  - {table: ["1", "2", "4", "5", "6", "10"], quantity: [input, unavailable], column: ["[!n]*"]}
  - {table: ["8", "9"], column: [intercept, slope, log a, b]}
  - {table: ["11", "12"], column: [m, z]}
  - {table: [text], row: ["M of * in the models", "share female*", "mature at*"]}

question: >
  The document asks whether young Atlantic red drum, at ages 0 to 5, were being overfished in 1986–1988. Its main measure is the *spawning stock
  ratio*, which is a recruit's lifetime spawning as a share of that with no fishing. It tries two scenarios for the sizes of anglers' fish. The *MRFSS* scenario
  takes them from the Marine Recreational Fishery Statistics Survey, and the *alternate* scenario from tagged fish.

findings:
  - claim: The spawning stock ratio is no more than about 3% in either scenario, far below the goal of 20%.
    basis: recomputed
    figures: [highest_ratio]
    checks:
      Under every scenario and maturity schedule, the ratio is under half of the goal: computed('highest_ratio') < goal / 2
      Our highest ratio rounds to the printed one: agrees('highest_ratio')
  - claim: Fishing mortality (F) is already high at age 1, at 1.23 a year in the MRFSS scenario.
    basis: recomputed
    figures: [text/mrfss_mean_f_at_age_1]
    checks:
      In the MRFSS scenario, F at age 1 agrees with the printed figure: agrees('text/mrfss_mean_f_at_age_1')
      In both scenarios, F at age 1 is over twice natural mortality: >-
        computed('text/mrfss_mean_f_at_age_1') > 2 * natural_mortality[0] and computed('text/alternate_mean_f_at_age_1') > 2 * natural_mortality[0]
  - claim: Protecting fish until age 2 would add far more to yield per recruit than a lower F would.
    basis: recomputed
    figures: [gain/mrfss/later entry]
    checks:
      In the MRFSS scenario, later entry gains over twice what the best multiple of F does: computed('gain/mrfss/later entry') > 2 * computed('gain/mrfss/best multiple')
      In the alternate scenario, later entry gains over twice what the best multiple of F does: computed('gain/alternate/later entry') > 2 * computed('gain/alternate/best multiple')
    reason: >
      This is the gain in the MRFSS scenario, where a lower F adds {{ lighter.gain.iloc[0] | percent(0) }}. We test only that ranking, because we had to
      choose the steps of the yield model.
  - claim: If the F of 1986–1988 lasted for 50 to 60 years, the adult stock would settle at 61,200 fish in the MRFSS scenario.
    basis: recomputed
    figures: [text/mrfss_adults]
    unit: fish
    checks:
      In the MRFSS scenario, our number of adults agrees with print: agrees('text/mrfss_adults')
      In the alternate scenario, our number of adults agrees with print: agrees('text/alternate_adults')
    reason: The error described below explains our lower figure.

caveat: >
  **The authors call these the best available estimates from sparse data**, and ask that they be read with caution. Their number of adults is only an illustration,
  since they doubt that the adult stock is in equilibrium.

advice: >
  More young fish must escape the fishery if the goal is to be met and a failure of recruitment avoided, and
  fishing on the stock should not expand.

conclusions: |
  **Conclusions.** @vaughan1990 find subadult mortality so high that too few fish may be reaching the adult stock to
  sustain it. The spawning stock ratio is {{ audit.printed("lowest_ratio") | rate }} to {{ audit.printed("highest_ratio") | rate }}, against a goal of {{ goal | rate }}, and is more likely too high than too low, since
  adults are taken to be unfished. Red drum live so long that there may still be time to respond to this overfishing, if
  the adults really are little fished. The authors stress that their data are sparse, and that they could not estimate how hard the adults are fished.

  **Management advice.** Escapement of subadults must rise, and the authors recommend against any expansion of
  fishing. A minimum size would let more females spawn, and would add most to yield. A maximum size would protect the
  adults. A bag limit would bring modest gains and restrict few anglers, but might shift $F$ onto older fish, and could not be
  evaluated afterward without independent sampling.

  **Research needs.** They ask for tagging of ages 3 to 5, to tell emigration from death; for maturity and fecundity
  of Atlantic females; for direct estimates of natural mortality; and for a standardized index of recruitment, to warn of
  a failure. They also want length frequencies for every gear, anglers at night included, larger age–length keys, and enough years to follow whole cohorts.

rules:
  - quantity: [unavailable]
    note: The samples, tag returns and other studies behind these were not printed
  - {quantity: ["restated/*"], status: consistent, note: The text repeats a table}
  - {quantity: ["part_[fm]/*/Pauly, young fish", "pauly_*"], status: approximate, note: The water temperature was not printed}
  - {quantity: ["gain/*/later entry", "gain/*/both"], status: approximate, tolerance: 6.5, note: &yield The steps of the yield model were not printed}
  - {quantity: ["ypr/*", "gain/*", "of_most/*"], status: approximate, note: *yield}
  - {quantity: ["*_ratio", "years/*"], status: approximate, note: "Biomass stands in for eggs, and Florida's maturity at age 5 is interpolated"}
  - {quantity: [f/alternate/annual/1987/1/4], status: approximate, tolerance: 0.01, note: A little beyond rounding}
  - {quantity: [text/mrfss_anglers_fish_of_age_1], status: approximate, tolerance: 0.6, note: "Read as the catch of 1986, and a little beyond rounding"}

errata:
  - title: Published Table 13 carries the cohort forward with the wrong age's mortality
    name: table-13-carries
    repeatable: true
    note: Each age was reached with its own F, not that of the age before
    advice: >
      **We found an error that strengthens the warning.** Published Table 13 leaves out the heavy fishing at age 3 when it carries fish forward, so it ends with too many
      adults. In the alternate scenario the document has {{ audit.printed("text/alternate_adults") | number }} adults, and we find
      {{ audit.cells("text/alternate_adults").computed.iloc[0] | number }}. The spawning stock ratio is not affected.
    explanation: >
      The numbers at age 4 follow from those at age 3 only with the $F$ of age 4, and likewise at age 5.
      Our @eq-vpa needs the $F$ of the age before. The adult numbers, and the exploitation rates that the text
      draws from them, inherit this.

  - title: The text's ranges at ages 4 and 5 inherit that slip
    name: text-ranges-at
    note: The range of the runs, carried forward as in Table 13
    explanation: >
      They lie around the numbers of published Table 13, and so are too high with them.

  - title: The text and published Table 13 disagree on the fish of age 2
    name: text-table-13
    note: Table 13 and the VPA give fewer
    explanation: >
      For the alternate scenario the text has {{ audit.printed("text/alternate_fish_at_age_2") | number }}, perhaps from
      another set of runs. Published Table 13 and our VPA have {{ audit.printed("thousands/alternate/cohort/1985/2") }} thousand.

  - title: The mean weight of 1986 in the text does not follow from published Table 1
    name: mean-weight-1986
    note: Not the pounds of Table 1 over its fish
    explanation: >
      It may be the mean of the fish that were weighed. The text has {{ audit.printed("text/mean_weight_in_1986") }} lb, and
      the table's pounds over its fish are {{ audit.cells("text/mean_weight_in_1986").computed.iloc[0] | number(2) }} lb.

  - title: Four other numbers in published Table 13 do not follow from the VPA
    name: four-other-numbers
    note: Not the survivors of the age before
    explanation: >
      {% set cells = audit.cells("thousands/*/annual/*") %}{% set wrong = cells[cells.status == "erratum"] %}
      They are age 5 in 1987 in both scenarios, and ages 4 and 5 in 1988 in the alternate one. They are printed
      as {{ wrong.published.tolist() | listing }} thousand, and we find {{ wrong.computed.tolist() | map("number", 1) | listing }}.

  - title: The best reduction in fishing mortality is misstated
    name: best-cut-fishing
    note: The text says "by" where its results mean "to"
    explanation: >
      The text credits its gains in yield to reducing $F$ *by* 60% and 55%. They come from reducing it *to*
      {{ span(100 * lighter.multiple, 0) }}% of its level, as the sentence before says. Nothing else depends on the word.

  - title: The summary and the body give different gains from a later entry
    name: summary-gain-entry
    note: The body of the document gives a lower gain
    explanation: >
      {% set gain = "restated/gain_from_later_entry" %}
      The summary says that entry at age 2 would raise yield per recruit by up to {{ audit.printed(gain) | rate }}. The body gives
      {{ audit.cells(gain).computed.iloc[0] | number }}% for the scenario with the larger gain. We find {{ later.gain.max() | percent(0) }}, which does not settle which was meant.

  - title: One annual catch curve lies outside the range in the text
    name: annual-catch-curve
    note: The 1986 catch gives a lower Z
    explanation: >
      For ages 1 to 5 in the MRFSS scenario, the range is said to start at {{ audit.printed("z_min/mrfss/1-5") }}. The catch of 1986 gives
      {{ audit.cells("z_min/mrfss/1-5").computed.iloc[0] | number(2) }}.

  - title: A larger maximum size cannot protect more fish
    name: larger-maximum-size
    note: Table 14 has a higher share in 1979
    explanation: >
      For 1979, published Table 14 has {{ audit.cells("restated/catch_over_32_in_most").computed.iloc[0] }}% of the catch above 32 in, which
      is more than it has above 30 in. The text has at most {{ audit.printed("restated/catch_over_32_in_most") | rate }}, so the
      slip is likely in that one cell.

  - title: Small slips in published Tables 2, 7 and 10
    name: small-slips-tables
    note: Does not follow from the numbers beside it
    explanation: >
      Two shares in published Table 2 are rounded down. Published Table 7 gives the commercial catch at age 4 in 1986 as both 32
      and 34, and its totals use 32. One $Z$ in published Table 10 is not the sum of its $F$ and $M$.

  - title: The notes to published Table 9 mislead
    explanation: >
      The relations in fork length give grams, not kilograms, and use natural logarithms where the others use
      base 10. Georgia's relation is for total length, yet its weight for a fish of 200 mm standard length is
      found with no conversion.
