# Made-up records. For real data, change logbook and species, and change or remove trips.
notebook: post_quota_discards
logbook: data/synthetic/discards/logbook.csv
trips: data/synthetic/discards/anglers.csv
species: gag

catch_limit: 32000
closure: Jan 1 to Apr 30
whole_per_gutted: 1.18
co_occurring: []
excluded_gears: [diving]
confidential: withhold
