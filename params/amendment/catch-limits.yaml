notebook: catch_limits
extends: shared/stock.yaml
advice: {from: catch-advice, table: advice}

# The ABC assumes that anglers make fewer trips. This leaves room for their discards if they do not.
acl_share: 55%

allocations:
  Fixed shares: {recreational: 65%, commercial: 35%}
  As landed: {recreational: 75%, commercial: 25%}
buffer: {commercial: 5%}
