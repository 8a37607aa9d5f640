# What this amendment's memoranda share. Each takes the keys that its notebook declares.
species: amber grunt
trips: data/synthetic/mrip
weight_length: {a: 0.000542, b: 3}
release_lengths: data/synthetic/amendment/release_lengths.csv
release_mortality: 25%
landings_scale: FES
limit_scale: FES

current_rules:
  - {bag_limit: 8, min_size: 11}
alternatives:
  Bag of 3: [{bag_limit: 3}]
  Bag of 2: [{bag_limit: 2}]
  14 inches: [{min_size: 14}]

# The first year's recreational ACL, from the catch advice.
catch_limit:
  from: catch-advice
  table: limits
  where: {sector: recreational, year: 2026}
  column: acl
