# What the two projections share.
assessment: data/synthetic/fishery/stock.rdat
through: 2035
interim: {2025: {f: current}}
