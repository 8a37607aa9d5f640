notebook: harvest_reduction
extends: shared/stock.yaml
title: Alternatives that meet the recreational ACL for amber grunt
target_unit: pounds
