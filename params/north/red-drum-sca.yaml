notebook: sca_summary
title: Status of the northern stock of red drum in 2013
species: red drum
stock_name: the northern stock

source: data/red-drum-sca-2017/north/source.yaml
numbers: data/red-drum-sca-2017/north/numbers.csv
fishing_mortality: data/red-drum-sca-2017/north/fishing_mortality.csv
diagnostics: data/red-drum-sca-2017/north/diagnostics
fleets:
  Commercial gill net and beach seine: {blocks: [1989, 1992, 1999]}
  Other commercial gears: {blocks: [1989, 1992, 1999]}
  Recreational harvest: {blocks: [1989, 1992, 1999]}
  Recreational releases: {blocks: [1989, 1992, 1999], fixed: true}

# Not printed in 2017, so borrowed from Table 10 of Vaughan & Carmichael (2001).
growth: {b0: 41.32, b1: 0.145, k: 0.285, t0: -0.307}
weight_length: {a: 0.00115, b: 2.627}
female_share: {1: 0.50, 3: 0.61}
maturity: {1: 0.0, 2: 0.01, 3: 0.58, 4: 0.99, 5: 1.0}
biology_notes: |
  The assessment did not print its maturity or weight at age. **We borrow both from the 2001 memorandum
  on bag and size limits** [@vaughan2001], so our SPR is close to the published one but not the same.
max_age: 62
spawning_time: 1
escapement_age: 5
adult_age: 4
target_spr: 40%
threshold_spr: 30%

background: |
  Red drum (*Sciaenops ocellatus*) are caught mostly in their first three years, in estuaries. They then
  move offshore, outgrow the maximum size, and may spawn for decades. This memorandum covers the stock
  from North Carolina northward, as the Atlantic States Marine Fisheries Commission assessed it.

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
  selectivities steadies the fit. The selectivity of releases was fixed from a tagging study, whose
  estimates of F for 1989–2004 were also fitted, as lognormal data.

weighting_notes: |
  The assessment chose the weighting with the lowest RSS.

caveats: |
  The assessment reports that leaving out the MRIP index put the last three-year SPR below the
  threshold, and that its retrospective runs agreed except for the one ending in 2010. Those runs were
  published only as figures, as were the fits to the data, and cannot be redrawn.

  **The reweighted run.** The authors note that it fits the tagging estimates of $F$ on older fish after 1998 less well than their base run. It
  implies a much higher selectivity on those fish, although North Carolina has prohibited keeping red drum over 27 in since 1999.

  **Tags.** Without the $F$ from tags, the assessment found the same recruitment, a slightly higher
  three-year SPR and wider intervals. The assessment before it, SEDAR 18, gave very high SPR without
  them. The dependence has not gone: with every data set at a weight of 1, leaving out the tags gave very low SPR.

  **SEDAR 18.** The model's code is nearly the same. For this stock, the main changes are in the
  indices and the weights at age. The review notes that SPR differs widely from SEDAR 18's, which is
  shown only in figures, and suggests a continuity run to tell why.
