notebook: trip_limits
extends: shared/stock.yaml
logbook: data/synthetic/fishery/logbook.csv
confidential: withhold
current_trip_limit: null # There is none today.
trip_limits: [500, 1000]

catch_limits: {from: catch-limits, table: limits, where: {sector: commercial}}
catch_rates: {from: catch-advice, table: available, where: {scenario: ABC}}
fleets: trap
