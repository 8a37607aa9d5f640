# The parameters on which these tables rest. A run that changes one needs the trip records.
species: vermilion snapper
quota: 385002
closure: null
years: []
co_occurring: []
excluded_gears: []
min_net_revenue: 50
min_directed_pounds: 100
max_species_share: 0.75
