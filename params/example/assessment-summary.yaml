# Made-up results. For a real summary, name your own Report.sso or .rdat files.
notebook: sca_summary
species: amber grunt
assessment:
  - data/synthetic/assessment/base.rdat
  - data/synthetic/assessment/peel-1.rdat
  - data/synthetic/assessment/peel-2.rdat
