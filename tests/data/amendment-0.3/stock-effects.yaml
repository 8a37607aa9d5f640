notebook: projections
extends: [shared/stock.yaml, shared/projection.yaml]
title: What each recreational alternative does to the amber grunt stock

scenarios:
  Status quo: {f: current}
  Bag of 3:
    f: current
    fleet: [rod, spear]
    reduction: {from: alternatives, table: overview, where: {alternative: Bag of 3}, column: reduction}
    discard_reduction:
      {from: alternatives, table: overview, where: {alternative: Bag of 3}, column: discard_reduction}
  Bag of 2:
    f: current
    fleet: [rod, spear]
    reduction: {from: alternatives, table: overview, where: {alternative: Bag of 2}, column: reduction}
    discard_reduction:
      {from: alternatives, table: overview, where: {alternative: Bag of 2}, column: discard_reduction}
  14 inches:
    f: current
    fleet: [rod, spear]
    reduction: {from: alternatives, table: overview, where: {alternative: 14 inches}, column: reduction}
    discard_reduction:
      {from: alternatives, table: overview, where: {alternative: 14 inches}, column: discard_reduction}
