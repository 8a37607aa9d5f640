# Made-up records. A tighter, a looser and a mixed proposal, state by state.
notebook: harvest_reduction
title: Tighter, looser and mixed proposals for amber grunt
trips: data/synthetic/mrip
species: amber grunt
weight_length: {a: 0.000542, b: 3}

current_rules:
  - {bag_limit: 8, min_size: 11}
release_lengths: data/synthetic/amendment/release_lengths.csv
keep_share: 80%

alternatives:
  Tighter:
    - {states: [NC], bag_limit: 3}
    - {states: [SC], min_size: 13}
  Looser:
    - {states: [NC], min_size: 10}
    - {states: [SC], bag_limit: 10}
  Mixed:
    - {states: [NC], bag_limit: 3, min_size: 10}
    - {states: [SC], bag_limit: 4, min_size: 10.5}

# These also fill the menus of the what-if panel.
bag_limits: [3, 5, 10]
min_sizes: [10, 12]

release_mortality: {private: 20%, other: 30%}
noncompliance: 5%
target_reduction: 15%
