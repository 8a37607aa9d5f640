notebook: harvest_reduction
extends: stock.yaml
title: Alternatives that meet the recreational ACL for amber grunt
