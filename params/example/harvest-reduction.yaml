# For real data, point trips, species and subregion at NOAA's files. See docs/own-data.md.
notebook: harvest_reduction
trips: data/synthetic/mrip
species: amber grunt
subregion: South Atlantic

bag_limits: [3, 5]
min_sizes: [13, 14]
max_sizes: []
closures: [Jan 1 to Apr 30, Nov 1 to Dec 31]

release_mortality: 25%
target_reduction: 30%
