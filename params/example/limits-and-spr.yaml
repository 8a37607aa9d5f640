# Made-up records. The lengths and the age-length key come from the assessment and the trips.
notebook: bag_size_limits
species: amber grunt
period: "2024"
assessment: data/synthetic/amendment/stock.rdat
trips: data/synthetic/mrip
gears:
  rod: {fishery: recreational}
  spear: {fishery: recreational}
  rod.D: {fishery: released}
  trap: {fishery: commercial}

length_unit: in
current_min_size: 11
bag_limits: [1, 2, 3, 5]
min_sizes: [11, 13, 15, 17]
release_mortality: 25%
target_spr: 30%
threshold_spr: 25%
