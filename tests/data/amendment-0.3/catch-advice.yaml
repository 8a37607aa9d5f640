notebook: projections
extends: [shared/stock.yaml, shared/projection.yaml]

p_star: 0.40
allocation: {recreational: 65%, commercial: 35%}
buffer: {commercial: 5%}

scenarios:
  Current F: {f: current}
  Rebuilding F: {f: Frebuild}
  No fishing: {f: 0}
