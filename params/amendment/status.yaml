notebook: assessment_summary
extends: shared/stock.yaml
assessment: data/synthetic/fishery/stock.rdat
