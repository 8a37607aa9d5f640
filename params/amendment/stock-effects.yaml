notebook: projections
extends: [shared/stock.yaml, shared/projection.yaml]
title: What each recreational alternative does to the amber grunt stock
advice: {from: catch-advice, table: advice}

sectors:
  recreational:
    fleets: [rod, spear]
    catches: {from: seasons, table: removals}
  commercial:
    fleets: trap
    catches: {from: catch-limits, table: limits, where: {sector: commercial}}
