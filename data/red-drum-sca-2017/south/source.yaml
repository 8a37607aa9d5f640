citation: >-
  ASMFC. 2017. *Red drum benchmark stock assessment and peer review report.* Atlantic States Marine
  Fisheries Commission.
cite: "@asmfc2017"
printed: printed.csv

rules:
  - quantity: [unavailable]
    note: These come from the fit, whose inputs were not printed
  - {quantity: ["fleet_sum/*"], tolerance: 0.002, note: A sum of rounded fleets}
  - {quantity: ["abundance/*"], tolerance: 4, note: A sum of seven rounded ages}
  - {quantity: ["tss/*", "rss/*", "nll/*"], tolerance: 0.03, note: A sum of rounded components}
  - {quantity: ["estimate/static_escapement/*"], tolerance: 0.0014, note: From five rounded values of F}
  - {quantity: ["estimate/cohort_escapement/*"], tolerance: 0.001, note: From five rounded values of F}
  - {table: [text], quantity: ["estimate/*"], status: approximate, tolerance: 0.62, note: &borrowed Maturity and weight were not printed; those of the 2001 memorandum stand in}
  - {quantity: ["estimate/spr*"], status: approximate, tolerance: 0.0062, note: *borrowed}
  - {quantity: ["cv/spr*", flip], status: approximate, tolerance: 0.015, note: *borrowed}
  - {quantity: ["spawning_*"], status: approximate, tolerance: 0.1, note: *borrowed}
  - {quantity: ["cv/*"], tolerance: 0.003, note: A rounded error over an estimate from rounded F}

errata:
  - title: The review names the wrong weighting as the best
    explanation: >
      It describes the model with a heavy weight on the MRIP index. That has the lowest RSS,
      {{ fit.weighting.rss.min() | number }}, but the assessment rejected it for its poor fit to the other indices, and
      kept all the indices at a weight of 1.

  - title: One ratio in the review is rounded up
    note: The tables give a ratio that rounds down
    cells: [{quantity: [first_ratio]}]
    explanation: >
      The plus group of 1989 is {{ plus.ratio.iloc[0] | number(3) }} times the mean of age 6, and is printed as
      {{ audit.printed("first_ratio") }}.

  - title: The text and Table 10 disagree on one weight
    explanation: The text has 0.001 for the least weight on the ages of released fish, and the table has 0.01.

  - title: The caption of Table 6 names the wrong stock
    explanation: It says northern, and the table is for the southern stock.
