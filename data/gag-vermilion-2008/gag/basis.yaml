# The parameters on which these tables rest. A run that changes one needs the trip records.
species: gag
quota: 353940
closure: Jan 1 to Apr 30
whole_per_gutted: 1.18
years: []
co_occurring: []
excluded_gears: [diving]
min_net_revenue: 50
min_directed_pounds: 100
max_species_share: 0.75
