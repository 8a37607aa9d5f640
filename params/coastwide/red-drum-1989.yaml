notebook: vpa_assessment
title: Status of red drum on the U.S. Atlantic coast in 1989
species: red drum
source: data/red-drum-assessment-1989/source.yaml
as_published: false

catch_at_age: data/red-drum-assessment-1989/catch_at_age.csv
age_length_keys:
  1986: data/red-drum-assessment-1989/key_1986.csv
  1987: data/red-drum-assessment-1989/key_1987.csv
  1988: data/red-drum-assessment-1989/key_1988.csv
landings: data/red-drum-assessment-1989/landings.csv
mean_weight: {weight: Recreational, number: Kept, unit: lb}
length_conversions: data/red-drum-assessment-1989/length_conversions.csv
weight_conversions: data/red-drum-assessment-1989/weight_conversions.csv
mortality_estimates: data/red-drum-assessment-1989/mortality_estimates.csv
size_savings: data/red-drum-assessment-1989/size_savings.csv
bag_counts: data/red-drum-assessment-1989/bag_counts.csv

scenarios:
  mrfss: [mrfss, commercial]
  alternate: [alternate, commercial]
labels: {mrfss: MRFSS}
mortality_runs:
  mrfss: [{m: 0.44, z: 1.81}, {m: 0.93, z: 1.81}, {m: 0.44, z: 1.32}]
  alternate: [{m: 0.44, z: 1.65}, {m: 0.83, z: 1.65}, {m: 0.44, z: 1.26}]
cohort: 1985
start_age: 3
first_age_share: 0.5
curve_ages: [[1, 3], [1, 5]]
tag_f: {mrfss: 0.88, alternate: 0.82}
other_m: {"Pauly, single curve": 0.53}
tag_loss: 5%
tag_nonreporting: 50%

length_unit: mm
weight_unit: g
size_unit: in
growth_name: Atlantic
growth: {linf: 1152.6, k: 0.25, t0: -0.37, k2: 0.04, t2: -34.98}
other_growth:
  Gulf of Mexico: {linf: 987.3, k: 0.40, t0: -0.02, k2: 0.08, t2: -13.60}
  Florida, double: {linf: 1037.0, k: 0.30, t0: -1.15, k2: 0.14, t2: -7.5}
  Georgia, double: {linf: 1148.1, k: 0.24, t0: -1.88, k2: 0.03, t2: -44.6}
  South Carolina, double: {linf: 1041.9, k: 0.29, t0: -0.61, k2: 0.07, t2: -18.1}
  North Carolina, double: {linf: 1168.2, k: 0.26, t0: -0.80, k2: 0.07, t2: -15.9}
  Florida, single: {linf: 1017.2, k: 0.31, t0: -1.14}
  Georgia, single: {linf: 977.4, k: 0.36, t0: -1.51}
  South Carolina, single: {linf: 1046.8, k: 0.28, t0: -0.62}
  North Carolina, single: {linf: 1052.7, k: 0.35, t0: -0.47}
weight_length: {a: 1.156630e-06, b: 3.38}  # a is exp(-13.67), from the last row of Table 9.
fork_to_total: {intercept: -25.21, slope: 1.09}
temperature: 21.5
natural_mortality: {0: 0.44, 6: 0.13}
max_age: 60
female_share: {0: 0.52, 3: 0.61}
maturity:
  South Carolina: {0: 0, 2: 0.14, 3: 0.69, 4: 1}
  Florida: {0: 0, 4: 0.25, 5: 0.625, 6: 1}

entry_age: 2
target_spr: 20%
recovery_multiples: [0.1, 0.2, 0.3]
recovery_classes: 12

background: |
  By the late 1980s red drum (*Sciaenops ocellatus*) in the Gulf of Mexico had been fished so hard that
  federal waters there were closed. On the Atlantic coast no large fishery took the adults, but anglers
  caught great numbers of young fish in the estuaries. The South Atlantic Fishery Management Council
  asked for a coastwide assessment on which to base a management plan.

data_notes: |
  Anglers' catches come from the Marine Recreational Fishery Statistics Survey (MRFSS). It interviews by
  day, and may miss the large fish that are caught from beaches at night. There are thus two scenarios.
  *MRFSS* takes the sizes of anglers' fish from the survey, and *Alternate* from those that anglers tagged
  in North Carolina, South Carolina and Georgia, who may have favored large ones. The truth likely lies
  between. Commercial sizes come from state sampling with the same gears. Lengths are fork lengths.

assumptions: |
  These values were not printed, and we supply them.

  - **Water temperature** is {{ temperature }} °C, with length in centimeters. It was chosen to give the printed $M$, which is therefore no check on it.
  - **Maturity in Florida at age 5** is midway between the printed values at ages 4 and 6.
  - **Fecundity.** The relation that was used is cited and not given, so we report spawning stock biomass only. The
    document found little difference between the two.
  - **Yield per recruit** starts at age 0 with a full year of natural mortality, and uses the exponential mean
    of biomass. That is the reading nearest to the printed yields, so their agreement is no check on it.
  - **The length frequencies, aged samples and tag returns** are missing, so the catch at age, the growth
    curves and $F$ from tags are taken as printed.
