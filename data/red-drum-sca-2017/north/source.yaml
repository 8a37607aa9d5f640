citation: >-
  ASMFC. 2017. *Red drum benchmark stock assessment and peer review report.* Atlantic States Marine
  Fisheries Commission.
cite: "@asmfc2017"
printed: printed.csv
rounded:
  - {quantity: [input], column: ["*age [1-7]"]}
  - {quantity: ["fleet_sum/*"]}
  - {quantity: [unavailable], column: ["* se", spr, lower, tss, rss, nll]}

rules:
  - quantity: [unavailable]
    note: These come from the fit, whose inputs were not printed
  - {quantity: ["restated/*"], status: consistent, note: It repeats another printed number}

errata:
  - title: The review takes the wrong natural mortality for the plus group
    note: Tables 13 and 15 imply a higher M for the plus group
    cells: [{quantity: [plus_m]}]
    explanation: >
      It says that the group's rate of decline, {{ plus_z | number(2) }}, is its natural mortality. The tables imply
      {{ life.natural_mortality.iloc[-1] | number(2) }}. Fish that enter the group therefore make up part of its
      losses, though not enough to change the review's point.
