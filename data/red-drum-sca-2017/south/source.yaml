citation: >-
  ASMFC. 2017. *Red drum benchmark stock assessment and peer review report.* Atlantic States Marine
  Fisheries Commission.
cite: "@asmfc2017"
printed: printed.csv
pinned: errata.csv
rounded:
  - {quantity: [input], column: ["*age [1-7]"]}
  - {quantity: ["fleet_sum/*"]}
  - {quantity: [unavailable], column: ["* se", spr, lower, tss, rss, nll]}

rules:
  - quantity: [unavailable]
    note: These come from the fit, whose inputs were not printed
  - {quantity: ["restated/*"], status: consistent, note: It repeats another printed number}
  - {table: [text], quantity: ["estimate/*"], status: approximate, tolerance: 0.3, note: &borrowed Maturity and weight were not printed; those of the 2001 memorandum stand in}
  - {quantity: ["estimate/spr*"], status: approximate, tolerance: 0.0062, note: *borrowed}
  - {quantity: ["cv/spr*"], status: approximate, tolerance: 0.004, note: *borrowed}
  - {quantity: [flip], status: approximate, tolerance: 0.008, note: *borrowed}
  - {quantity: ["recruits/*"], status: consistent, note: Table 22 repeats Table 23}

errata:
  - title: The review names the wrong weighting as the best
    explanation: >
      It may mean the best by RSS alone. It describes the model with a heavy weight on the MRIP index. That has the lowest RSS,
      {{ fit.weighting.rss.min() | number }}, but the assessment rejected it for its poor fit to the other indices, and
      kept all the indices at a weight of 1.

  - title: One ratio in the review is rounded up
    name: ratio-review-rounded
    note: The tables give a ratio that rounds down
    explanation: >
      It may have been rounded twice. The plus group of 1989 is {{ plus.ratio.iloc[0] | number(3) }} times the mean of age 6, and is printed as
      {{ audit.printed("first_ratio") }}.

  - title: The text and Table 10 disagree on one weight
    explanation: The text has 0.001 for the least weight on the ages of released fish, and the table has 0.01.

  - title: The caption of Table 6 names the wrong stock
    explanation: It says northern, and the table is for the southern stock.
