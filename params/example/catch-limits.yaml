# Real figures: South Atlantic gag's adopted ABCs, under the adopted allocation and two made-up ones.
notebook: catch_limits
species: gag
title: Sector catch limits for South Atlantic gag
advice: data/gag-amendment-53/advice.csv

allocations:
  Fixed shares: {commercial: 49%, recreational: 51%}
  By year:
    2023: {commercial: 49%, recreational: 51%}
    2027: {commercial: 50%, recreational: 50%}
  Shared gains:
    first_year: {commercial: 85326, recreational: 90306}
    changes: {commercial: 50%, recreational: 50%}

background: |
  The advice is that of Amendment 53 to the South Atlantic's Snapper-Grouper plan (88 FR 65135).
  *Shared gains* is the allocation that it adopted. The other two are here for comparison.
