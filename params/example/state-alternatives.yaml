# For real data, point trips, species and subregion at NOAA's files. See docs/own-data.md.
notebook: harvest_reduction
title: State alternatives for amber grunt
trips: data/synthetic/mrip
species: amber grunt
subregion: South Atlantic
weight_length: {a: 0.000542, b: 3}  # Pounds from inches, as the synthetic fish were made.

current_rules:
  - {bag_limit: 8, min_size: 11}

alternatives:
  Option 1:
    - {bag_limit: 5}
  Option 2:
    - {states: [NC], bag_limit: 2}
    - {states: [SC], bag_limit: 5, vessel_limit: 8, min_size: 12}
  Option 3:
    - {max_size: 15, above_slot: vessel}
    - {modes: [charter], closed_weekdays: [Tue, Wed]}
    - {states: [SC], closure: Nov 1 to Dec 31}

# These also fill the menus of the what-if panel.
bag_limits: [2, 3, 5]
vessel_limits: [8]
min_sizes: [13]

release_mortality: 25%
target_reduction: 14.4%
target_unit: pounds
