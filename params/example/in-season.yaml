# Made-up records. The 2024 season as it stood at the end of June.
notebook: season_length
species: amber grunt
landings: data/synthetic/season/landings.csv
baseline_years: [2021, 2022, 2023]

year: 2024
as_of: 2024-06-30
opens: Apr 1
catch_limit: 800000
landings_scale: FES
limit_scale: FES
