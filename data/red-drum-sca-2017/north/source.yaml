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
  - {table: [text], quantity: ["estimate/*"], status: approximate, tolerance: 0.5, note: &borrowed Maturity and weight were not printed; those of the 2001 memorandum stand in}
  - {quantity: ["estimate/spr*"], status: approximate, tolerance: 0.0091, note: *borrowed}
  - {quantity: ["cv/spr*", flip], status: approximate, note: *borrowed}
  - {quantity: ["recruits/*"], status: consistent, tolerance: 490, note: Table 12 repeats Table 13 through logarithms with three places}
  - {quantity: ["upper_bound/*"], status: approximate, tolerance: 1120, note: Table 12 likely comes from logarithms with three places}

errata:
  - title: The plus group's natural mortality is a little higher than the review says
    name: plus-group-natural
    note: Tables 13 and 15 imply a higher M for the plus group
    explanation: >
      It equates the group's rate of decline, {{ plus_z | number(2) }}, with its natural mortality, perhaps roughly. The tables imply
      {{ life.natural_mortality.iloc[-1] | number(2) }}. Fish that enter the group therefore make up part of its
      losses, though not enough to change the review's point.
