notebook: harvest_reduction
extends: shared/stock.yaml
title: What each alternative does to recreational landings of amber grunt
target_unit: pounds
catch_limit:
  from: catch-limits
  table: limits
  where: {allocation: Fixed shares, sector: recreational, year: 2026}
  column: acl
