notebook: bag_size_limits
extends: params/red-drum-bag-size.yaml
title: Bag and size limits for red drum in the southern region of the U.S. Atlantic
stock_name: the southern region

source: data/red-drum-bag-size-2001/south/source.yaml

fishing_mortality: data/red-drum-bag-size-2001/south/fishing_mortality.csv
age_length_key: data/red-drum-bag-size-2001/south/age_length_key.csv
retained: data/red-drum-bag-size-2001/south/retained.csv
regulations: data/red-drum-bag-size-2001/south/regulations.csv
comparison:
  name: northern region
  lengths: northern recreational
  retained: data/red-drum-bag-size-2001/north/retained.csv
gears:
  retained: {fishery: recreational, lengths: southern recreational}
  released: {fishery: released}
  commercial line: {fishery: recreational, lengths: southern recreational}

current_min_size: 14
min_sizes: [14, 15, 16, 17, 18, 19, 20]

natural_mortality: {1: 0.23, 6: 0.13}
growth: {b0: 39.76, b1: 0.069, k: 0.284, t0: -0.398}

background: |
  Red drum (*Sciaenops ocellatus*) are fished hard for their first few years, and then move offshore,
  where adults may live for decades and few are taken. The spawning stock therefore depends on how
  many young fish get through the inshore fishery. The U.S. Atlantic population is assessed as two
  stocks. This memorandum treats the southern one, from South Carolina to the east coast of Florida.

  Bag and slot limits were adopted in 1992 [@mcgurrin1991]. The next assessment to cover them
  [@vaughan2000] found both stocks still well short of the goal set by the South Atlantic Fishery
  Management Council, and so raised the question of how much stricter the limits would have to be.

data_notes: |
  All inputs are the printed tables of @vaughan2001, who drew them from the assessment
  [@vaughan2000]. Fishing mortality is that assessment's mean for 1992–1997, from a tuned virtual
  population analysis in which age 3 is 0.87 times as vulnerable as age 2; its last year was left
  out as unreliable. Lengths are total lengths. The Marine Recreational Fisheries Statistics Survey (MRFSS)
  calls landed fish types A
  and B1 (here *retained*), and fish released alive type B2 (here *released*). The small commercial
  catch on lines is treated as part of the retained recreational catch.

caveats: |
  Florida already had a one-fish bag and an 18 in minimum. Its anglers are in the samples, so every
  option here supposes that Florida keeps those stricter rules. Nearly all the aged fish came from
  South Carolina.

  The published counts cover only slots that keep one end where it was. A slot that moves both ends
  needs the trip records, which were not published.
