# Simulated red drum. To fit a stock from ASAP 3 instead, add its file: asap: data/stock.dat
notebook: sca_fit
tables: data/synthetic/sca
species: simulated red drum
ssb_unit: lb
spawning_time: 1
report_ages: [2, 2]

fleets:
  Commercial gill net and beach seine: {blocks: [1989, 1992, 1999]}
  Other commercial gears: {blocks: [1989, 1992, 1999]}
  Recreational harvest: {blocks: [1989, 1992, 1999]}
  Recreational releases:
    blocks: [1989, 1992, 1999]
    selectivity:
      - [1, 0.22, 0.01, 0.01, 0.01, 0.01, 0.01]
      - [1, 0.47, 0.03, 0.02, 0.02, 0.02, 0.02]
      - [0.69, 1, 0.21, 0.09, 0.09, 0.09, 0.09]
indices:
  "Gill net, age 1": {ages: [1, 1], timing: 0.75}
  "Gill net, age 2": {ages: [2, 2], timing: 0.5}
  Juvenile index: {ages: [1, 1], timing: 0}
  Angler catch rate: {ages: [1, 3], timing: 0.75}
  Adult longline: {ages: [7, 7], timing: 0.75}
tagged_fleets: [Commercial gill net and beach seine, Other commercial gears, Recreational harvest]

# Those of ASMFC (2017), Table 9.
hypotheses:
  catch:
    Ha1: {Recreational releases: 0.1}
    Ha2: {Recreational releases: 0.01}
  compositions:
    Ha1: {Recreational harvest: 0.01}
  indices:
    Ha1: {Angler catch rate: 10}
    Ha2: {"Gill net, age 1": 10, Juvenile index: 10}
  tags:
    Ha1: 0.1

data_notes: |
  The data are simulated, since those of the 2017 assessment were never printed. The true stock has the
  recruits, first-year numbers and full $F$ that @asmfc2017 published for northern red drum, with each
  block's selectivity averaged. Catches, indices and tag estimates are drawn about it with lognormal
  errors, and ages as multinomial samples. The fleets, blocks and indices are laid out as in that assessment.
