notebook: catch_limits
extends: shared/stock.yaml
advice: {from: catch-advice, table: advice}

allocations:
  Fixed shares: {recreational: 65%, commercial: 35%}
  As landed: {recreational: 75%, commercial: 25%}
buffer: {commercial: 5%}
