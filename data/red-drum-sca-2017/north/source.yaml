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
  - {quantity: ["estimate/static_escapement/*"], tolerance: 0.0053, note: From five rounded values of F}
  - {quantity: ["estimate/cohort_escapement/*"], tolerance: 0.001, note: From five rounded values of F}
  - {table: [text], quantity: ["estimate/*"], status: approximate, tolerance: 0.91, note: &borrowed Maturity and weight were not printed; those of the 2001 memorandum stand in}
  - {quantity: ["estimate/spr*"], status: approximate, tolerance: 0.0091, note: *borrowed}
  - {quantity: ["cv/spr*", flip], status: approximate, tolerance: 0.015, note: *borrowed}
  - {quantity: ["spawning_*"], status: approximate, tolerance: 0.1, note: *borrowed}
  - {quantity: ["cv/*"], tolerance: 0.011, note: A rounded error over an estimate from rounded F}
  - {quantity: ["reweighted_estimate/*"], tolerance: 0.01, note: The mean of three rounded years}
  - {quantity: ["reweighted_cv/*"], tolerance: 0.02, note: A rounded error over an estimate with two places}
  # Half of the third place of a logarithm is 0.05%, or 950 of the largest year's fish.
  - {quantity: ["recruits/*"], tolerance: 950, note: Table 12 likely comes from logarithms with three places}
  - {quantity: [equilibrium_share], tolerance: 0.02, note: The review rounds the rate of decline to two places}

errata:
  - title: The review takes the wrong natural mortality for the plus group
    note: Tables 13 and 15 imply a higher M for the plus group
    cells: [{quantity: [plus_m]}]
    explanation: >
      It says that the group's rate of decline, {{ plus_z | number(2) }}, is its natural mortality. The tables imply
      {{ life.natural_mortality.iloc[-1] | number(2) }}. Fish that enter the group therefore make up part of its
      losses, though not enough to change the review's point.
