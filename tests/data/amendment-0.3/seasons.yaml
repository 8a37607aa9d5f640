notebook: season_length
extends: shared/stock.yaml
landings: data/synthetic/season/landings.csv
baseline_years: [2022, 2023, 2024]
year: 2026
opens: Apr 1
