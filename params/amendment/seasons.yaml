notebook: season_length
extends: shared/stock.yaml
title: Recreational seasons for amber grunt
landings: data/synthetic/fishery/landings.csv
baseline_years: [2022, 2023, 2024]
opens: Apr 1

catch_limits: {from: catch-limits, table: limits, where: {sector: recreational}}
catch_rates: {from: catch-advice, table: available, where: {scenario: ABC}}
fleets: [rod, spear]
