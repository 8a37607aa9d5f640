notebook: assessment_summary
extends: shared/stock.yaml
assessment: data/synthetic/amendment/stock.rdat
