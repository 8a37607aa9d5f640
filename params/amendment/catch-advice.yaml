notebook: projections
extends: [shared/stock.yaml, shared/projection.yaml]

p_star: 0.40

# The ABC assumes that anglers make fewer trips. This leaves room for their discards if they do not.
acl_share: 55%

scenarios:
  Current F: {f: current}
  Rebuilding F: {f: Frebuild}
  No fishing: {f: 0}
