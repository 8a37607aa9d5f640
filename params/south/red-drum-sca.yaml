notebook: sca_summary
title: Status of the southern stock of red drum in 2013
species: red drum
stock_name: the southern stock

source: data/red-drum-sca-2017/south/source.yaml
numbers: data/red-drum-sca-2017/south/numbers.csv
fishing_mortality: data/red-drum-sca-2017/south/fishing_mortality.csv
diagnostics: data/red-drum-sca-2017/south/diagnostics
fleets:
  Florida harvest: {blocks: [1989]}
  Georgia harvest: {blocks: [1989, 1992, 2002]}
  South Carolina harvest: {blocks: [1989, 1994, 2001]}
  Florida releases: {blocks: [1989], fixed: true}
  Georgia and South Carolina releases: {blocks: [1989, 1992]}

# Not printed in 2017, so borrowed from Table 10 of Vaughan & Carmichael (2001).
growth: {b0: 39.76, b1: 0.069, k: 0.284, t0: -0.398}
weight_length: {a: 0.00115, b: 2.627}
female_share: {1: 0.50, 3: 0.61}
maturity: {1: 0.0, 2: 0.01, 3: 0.58, 4: 0.99, 5: 1.0}
biology_notes: |
  The assessment did not print its maturity or weight at age. **We borrow both from the 2001 memorandum
  on bag and size limits** [@vaughan2001], so our SPR is close to the published one but not the same.
max_age: 41
spawning_time: 1
escapement_age: 5
adult_age: 4
target_spr: 40%
threshold_spr: 30%

background: |
  Red drum (*Sciaenops ocellatus*) are caught mostly in their first three years, in estuaries. They then
  move offshore, outgrow the maximum size, and may spawn for decades. This memorandum covers the stock
  from South Carolina to Florida, as the Atlantic States Marine Fisheries Commission assessed it.

adult_notes: |
  The analyses of this section are the review panel's [@asmfc2017]. It compared the plus group with an exponential
  decay and with the number at age 6, and varied $F$ on older fish; we repeat both. It also proposed SPR by cohort, which we
  compute. The ratio that steady recruitment would hold is our addition.

adult_results: |
  {% if audit %}**Our share of spawning in the plus group differs from the review panel's.** The panel finds
  {{ audit.printed("review|share of spawning, fished|value") | rate }} at the last year's $F$ and
  {{ audit.printed("review|share of spawning, unfished|value") | rate }} with no fishing, where we find {{ shares.fished | percent(0) }} and {{ shares.unfished | percent(0) }}.
  Our borrowed maturity and weight are a likely cause, but the panel does not show its working. On either figure most spawning
  comes from the plus group, which is the panel's point.{% endif %}

model_notes: |
  Selectivity was estimated at ages 1 to 3 in each block. At age 4, and at 5 and older, it is a share
  of that at age 3, and the two shares are the same for all fleets. A penalty on the spread of each block's
  selectivities steadies the fit. The selectivity of Florida's releases was fixed from a tagging study in
  North Carolina.

weighting_notes: |
  The assessment passed over the lowest RSS, whose fit to the indices was poor. It chose H0 for the catch
  and the indices, and Ha1 for the ages.

caveats: |
  The assessment reports that SPR varied widely with the indices used, and that every shorter run of its
  retrospective analysis gave a higher SPR than the full one. It trusts only the trends of this stock's
  abundance and SPR. Those runs were published only as figures, as were the fits to the data, and cannot be redrawn.

  **Natural mortality and weights.** The assessment before this one, SEDAR 18, had slightly higher $M$ at
  ages 1 to 4. With those values, the assessment found a higher three-year SPR and more fish. With SEDAR 18's
  weights at age, it found no change in either. Both runs are shown only in figures.

  **SEDAR 18.** The model's code is nearly the same. For this stock, the main changes are in the
  indices, maturity, $M$ and the weights at age. As then, abundance and SPR have very wide intervals.
