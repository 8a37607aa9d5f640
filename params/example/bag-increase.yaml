# Made-up trips, with the published sizes at age. For real data, change trips and catch_limit.
notebook: bag_increase
trips:
  - data/synthetic/bag-increase/survey.csv
  - data/synthetic/bag-increase/headboat.csv
species: black sea bass

current_bag: 5
bag_limits: [6, 7, 8, 9, 10]
catch_limit: 250000
release_mortality: 7%

at_age: data/black-sea-bass-bag-increase/at_age.csv
legal_share: once
