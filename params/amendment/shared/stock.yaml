# What this amendment's memoranda share. Each takes the keys that its notebook declares.
species: amber grunt
trips: data/synthetic/fishery/mrip
fork_to_total: {intercept: 0, slope: 1}
weight_length: {a: 0.000542, b: 3}
release_mortality: 25%
landings_scale: FES
limit_scale: FES

current_rules:
  - {bag_limit: 8, min_size: 11, closure: Jan 1 to Mar 31}
alternatives:
  Bag of 3: [{bag_limit: 3}]
  Bag of 2: [{bag_limit: 2}]
  14 inches: [{min_size: 14}]
