notebook: bag_size_limits
extends: params/red-drum-bag-size.yaml
title: Bag and size limits for red drum in the northern region of the U.S. Atlantic
stock_name: the northern region

source: data/red-drum-bag-size-2001/north/source.yaml
published_lengths: {northern recreational: southern recreational}

fishing_mortality: data/red-drum-bag-size-2001/north/fishing_mortality.csv
age_length_key: data/red-drum-bag-size-2001/north/age_length_key.csv
retained: data/red-drum-bag-size-2001/north/retained.csv
regulations: data/red-drum-bag-size-2001/north/regulations.csv
comparison:
  name: southern region
  lengths: southern recreational
  retained: data/red-drum-bag-size-2001/south/retained.csv
gears:
  retained: {fishery: recreational, lengths: northern recreational}
  released: {fishery: released}
  commercial line: {fishery: recreational, lengths: northern recreational}
  gill net: {fishery: commercial}
  haul seine: {fishery: commercial}
  pound net: {fishery: commercial}
  trawl: {fishery: commercial}

current_min_size: 18
min_sizes: [18, 19, 20, 21, 22, 23, 24]

natural_mortality: {1: 0.20, 6: 0.12}
growth: {b0: 41.32, b1: 0.145, k: 0.285, t0: -0.307}

background: |
  Red drum (*Sciaenops ocellatus*) are fished hard for their first few years, and then move offshore,
  where adults may live for decades and few are taken. The spawning stock therefore depends on how
  many young fish get through the inshore fishery. The U.S. Atlantic population is assessed as two
  stocks. This memorandum treats the northern one, from North Carolina northward.

  Bag and slot limits were adopted in 1992 [@mcgurrin1991]. The next assessment to cover them
  [@vaughan2000] found both stocks still well short of the goal set by the South Atlantic Fishery
  Management Council, and so raised the question of how much stricter the limits would have to be.

data_notes: |
  All inputs are the printed tables of @vaughan2001, who drew them from the assessment
  [@vaughan2000]. Fishing mortality is that assessment's mean for 1992–1997, from a tuned virtual
  population analysis in which age 3 is 0.70 times as vulnerable as age 2; its last year was left
  out as unreliable. Lengths are total lengths. The Marine Recreational Fisheries Statistics Survey (MRFSS)
  calls landed fish types A
  and B1 (here *retained*), and fish released alive type B2 (here *released*). The small commercial
  catch on lines is treated as part of the retained recreational catch.

caveats: |
  The assessment had no data on commercial discards, so it likely overstates northern SPR, and so do
  we. The commercial fishery was held by a quota, which it could still fill from a narrower slot;
  assumption *B* is the nearest to that. Pound nets and trawls were thinly sampled, but land few fish.
  Anglers could keep one fish above the maximum size, so the current slot is stricter here than the
  rule that was in force.

  The published counts cover only slots that keep one end where it was. A slot that moves both ends
  needs the trip records, which were not published.
