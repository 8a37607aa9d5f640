# Made-up records. For real data, change species and landings, and change or remove trips.
notebook: season_length
species: amber grunt
landings: data/synthetic/season/landings.csv
baseline_years: [2022, 2023, 2024]

year: 2025
opens: [May 1, May 1 to May 31 and Sep 1]
catch_limit: 600000
buffer: 10%
overage: 40000
landings_scale: FES
limit_scale: FES

trips: data/synthetic/mrip
alternatives:
  Bag of 3: [{bag_limit: 3}]
