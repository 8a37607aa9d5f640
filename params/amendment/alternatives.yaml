notebook: harvest_reduction
extends: shared/stock.yaml
title: Alternatives that meet the recreational ACL for amber grunt
target_unit: pounds
catch_limit:
  from: catch-limits
  table: limits
  where: {allocation: Fixed shares, sector: recreational, year: 2026}
  column: acl
