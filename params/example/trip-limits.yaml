# Made-up records. For real data, change logbook and species.
notebook: trip_limits
logbook: data/synthetic/discards/logbook.csv
species: vermilion snapper

current_trip_limit: 500
trip_limits: [200, 300, 600]

catch_limit: 80000
seasons: {Jan 1 to Jun 30: 50%, Jul 1 to Dec 31: 50%}
step_down: {at: 75%, limit: 200}
confidential: withhold
