# What the two projections share.
assessment: data/synthetic/amendment/stock.rdat
through: 2035
interim: {2025: {f: current}}
