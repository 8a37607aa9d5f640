# What the northern and the southern memorandum on bag and size limits share.
species: red drum
period: 1992–1998
fishing_mortality_period: 1992–1997
as_published: false
length_frequency: data/red-drum-bag-size-2001/length_frequency.csv
length_unit: in
current_max_size: 27
bag_limits: [1, 2, 3, 4, 5]
max_sizes: [21, 22, 23, 24, 25, 26, 27]
example_min_size: 18
release_mortality: 0.10
target_spr: 0.40
threshold_spr: 0.30
weight_length: {a: 0.00115, b: 2.627}
female_share: {1: 0.50, 3: 0.61}
maturity: {1: 0.0, 2: 0.01, 3: 0.58, 4: 0.99, 5: 1.0}
max_age: 60
escapement_age: 4
