notebook: assessment_summary
extends: stock.yaml
assessment: data/synthetic/amendment/stock.rdat
