notebook: amendment
extends: shared/stock.yaml
title: An amendment to rebuild the amber grunt stock
chapters: [status, catch-advice, catch-limits, alternatives, seasons, commercial, stock-effects]

preferred:
  catch_limits: ABC
  allocation: Fixed shares
  recreational: Bag of 3
  commercial: 1,000 lb

background: |
  The purpose of this amendment is to set catch limits that rebuild the stock, to divide them between
  the sectors, and to keep each sector's season open for as long as its limit allows.
