notebook: bag_increase
title: Raising the recreational bag limit for black sea bass in the U.S. South Atlantic
species: black sea bass

source: data/black-sea-bass-bag-increase/source.yaml
as_published: false
summaries: data/black-sea-bass-bag-increase
survey_name: MRIP

current_bag: 5
bag_limits: [6, 7, 8, 9, 10]
catch_limit: 1001177
release_mortality: 7%
# Two years give a 95% interval that spans three orders of magnitude.
interval_level: 80%

at_age: data/black-sea-bass-bag-increase/at_age.csv
min_size: 13
legal_share: once
# Printed as 1.06%. Appendix Table 1 gives more digits at age 5: 0.004140401 / 0.391887.
hit_rate: 0.010565293
other_hit_rates:
  headboat trips: 0.0325  # The mean of the two years in Table 3.
  # Not printed. Table 9 implies them at age 11: 0.195 and 0.155, over 0.9973467.
  headboat anglers in 2013: 0.19552
  headboat anglers in 2014: 0.15541

background: |
  From Cape Hatteras to the Florida Keys, anglers could keep {{ current_bag | words }} black sea bass
  (*Centropristis striata*) each, of at least {{ min_size }} in. The question was whether the annual catch limit (ACL) set
  for 2016 left room for a higher bag.

data_notes: |
  The trips are those of 2013 and 2014 that caught a black sea bass, from the Marine Recreational
  Information Program (MRIP) and the Southeast Region Headboat Survey. Earlier years had a smaller
  minimum size and another survey design. State waters lie within three miles of shore. Abundance
  (for 2012), discard selectivity and release mortality come from the 2013 update of the SEDAR 25
  assessment, and sizes at age from the MARMAP and SEAMAP research surveys.

caveats: |
  The document names no survey scale for its landings or for the ACL, and compares the two directly, as we do.
  NOAA has since recalibrated MRIP, so today’s public files cannot give these totals.
  The published plots of single trips and of the growth
  samples cannot be drawn from printed numbers, and are left out.
