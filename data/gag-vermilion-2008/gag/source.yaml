citation: >-
  McGovern, J. 2008. *Amendment 16 to the Snapper Grouper Fishery Management Plan: incidental catch
  of vermilion snapper and gag.* NMFS Southeast Regional Office.
cite: "@mcgovern2008"
printed: printed.csv
pinned: errata.csv
rounded:
  - {quantity: [unavailable], row: ["month *"]}
  - {quantity: [unavailable], column: [share, "*fewer trips*"]}

question: >
  The document shows an advisory panel how to estimate the gag that would die as discards after a quota is met, or while a season is
  closed. It offers preliminary examples under stated assumptions, and asks the panel which assumptions are realistic.
  A closure's *effectiveness* is the share of the former landings that no longer dies.

findings_called: worked example
findings:
  - claim: If trips fall by 20% and fishermen avoid 20% of the gag, a January–April commercial closure would be 95% effective.
    basis: printed results
    figures: [effectiveness/closure/commercial/0.2/0.2]
    reason: >
      {% set fall = reductions.query("measure == 'closure' and sector == 'commercial' and trip_reduction == 0.2").cut.iloc[0] %}
      The arithmetic is right. The printed catch falls by {{ fall | percent(0) }} when trips fall by 20%, as discussed below.
  - claim: If trips fall by 20% and anglers avoid 20% of the gag, the same closure would be 88% effective for the anglers in the Marine Recreational Fisheries Statistics Survey (MRFSS).
    basis: printed results
    figures: [effectiveness/closure/survey/0.2/0.2]
    reason: >
      {% set fall = reductions.query("measure == 'closure' and sector == 'survey' and trip_reduction == 0.2").cut.iloc[0] %}
      The arithmetic is right. The printed catch falls by {{ fall | percent(0) }}, in step with the trips.
  - claim: If trips fall by 20% and anglers avoid 20% of the gag, the same closure would be 89% effective for headboats.
    basis: printed results
    figures: [effectiveness/closure/headboat/0.2/0.2]
    reason: >
      {% set fall = reductions.query("measure == 'closure' and sector == 'headboat' and trip_reduction == 0.2").cut.iloc[0] %}
      The arithmetic is right. The printed catch falls by {{ fall | percent(0) }} when trips fall by 20%, as discussed below.
  - claim: If trips fall by 20% and fishermen avoid 40% of the gag, 3,928 lb a year would die after the commercial quota is met.
    basis: printed results
    figures: [dead_discards/quota/commercial/0.2/0.4]
    unit: lb
    reason: The document applies 40% avoidance on top of 20% avoidance, which leaves 48% of the catch in place of 60%.

caveat: >
  {% set case = "measure == 'closure' and sector == 'commercial' and avoidance == 0.2 and trip_reduction == " %}
  **The logbooks and trip records are not available**, so we can check the document's arithmetic but cannot confirm its results.
  In examples (1) and (3), the catch falls as if some other trips had been removed without mention (@tbl-trip-ratios). If that was intended, the commercial closure would be
  {{ grid.query(case ~ 0.4).effectiveness.iloc[0] | percent(0) }} effective. If it was not, and the catch fell in step with the trips, the closure would be {{ expected.query(case ~ 0.2).effectiveness.iloc[0] | percent(0) }} effective.

additions: >
  To hold landings and later dead discards together within {{ quota | number }} lb in an average year, the quota would have to fall to about
  {{ adjusted_quota | number(-3) }} lb (@sec-adjusted). That assumes no change in fishing behavior. A caption in the document gives the quota as
  {{ audit.printed("quota") | number }} lb, but its landings imply {{ quota | number }} lb.

conclusions: |
  **Conclusions.** @mcgovern2008 shows that a closure is never wholly effective, since trips for
  co-occurring species go on catching gag. It draws no single estimate from its grids. How much dies turns on two
  shares that nobody had measured: the trips that would be given up, and the catch that could be avoided.

  **Management advice.** The council's Scientific and Statistical Committee had advised that quotas be adjusted for
  post-quota bycatch mortality, that a closed season's effectiveness be estimated, and that analyses of bag and
  size limits allow for dead discards. The document supplies a method for each. It works out no adjusted quota.

  **Research needs.** It ends with a form that asks commercial and recreational fishermen for those two
  shares, and it invites comments on the method (@sec-questions).

rules:
  - quantity: [unavailable]
    note: The trip records are confidential, and were not published
  - quantity: ["quota_day/*"]
    status: approximate
    tolerance: 7
    note: Each month's landings, spread evenly over its days, stand in for the trips

errata:
  - title: Avoidance compounds from one column to the next
    name: avoidance-compounds-column
    repeatable: true
    note: Each avoidance was applied to the result of the one before
    explanation: >
      Avoiding 20%, 40% and 60% should leave 0.8, 0.6 and 0.4 of the catch. The grids leave 0.8,
      {{ 0.8 * 0.6 }} and {{ 0.8 * 0.6 * 0.4 }}, likely because each column's formula refers to its neighbor. Dead discards
      in the last two columns are then {{ (1 - 0.8) | percent(0) }} and {{ (1 - 0.8 * 0.6) | percent(0) }} too low.

  - title: Six years of landings are divided by five
    name: six-years-landings
    repeatable: true
    note: The landings after the quota were summed over six years and divided by five
    advice: >
      **We found an error that overstates the quota's effectiveness.** The document divides six years of landings by five. With no change in fishing behavior, it
      finds the closure after the quota {{ audit.printed("effectiveness/quota/commercial/0/0") | percent }} effective, and we find {{ lead.effectiveness | percent }}.
    explanation: >
      The average after the quota is printed as {{ audit.printed("landings/quota/commercial") | number }} lb.
      The six years average {{ summary.after_quota.mean() | number }} lb. Every effectiveness for the
      quota inherits the larger figure, so that with no change in fishing behavior it is printed as
      {{ audit.printed("effectiveness/quota/commercial/0/0") | percent(2) }} where we find {{ lead.effectiveness | percent(2) }}.

  - title: The catch for 20% fewer trips may follow a filter that is not stated
    explanation: >
      On average, a random fifth of the trips holds a fifth of the catch. The printed reductions are
      {% for row in too_low[too_low.trip_reduction == 0.2].itertuples() %}{{ row.cut | percent(0) }}
      for the {{ row.case }}{{ "." if loop.last else " and " if loop.revindex == 2 else ", " }}{% endfor %}
      For the commercial closed season and for headboats, the next two columns are close to 0.8 and 0.6 of the 20% column, and not to the 0.75 and 0.5 that
      their labels imply (our @tbl-trip-ratios). The document's series for vermilion snapper has the same pattern, and random draws are unlikely to repeat it three times.
      Some first filter was likely applied, with each later label one column out of place. The series for the commercial quota also starts with a large drop, but fits
      neither reading closely. The MRFSS series has no such drop, and with so few fish it fits neither.
      If such a filter was meant, the results for fewer trips are a little better than printed, since each belongs to a smaller reduction in trips.
      If it was not, they are much too good. Without the trips we cannot tell. Our grids start from the printed catches, and
      our @tbl-trip-reductions sets the expected ones beside them.

  - title: The quota in the caption of published Table 2 is not the one that was used
    name: quota-caption-table
    note: Every year's landings after the quota imply another quota
    explanation: >
      The caption has {{ audit.printed("quota") | number }} lb, which the year 2000 never reaches. In all six
      years, the total less the landings after the quota is {{ quota | number }} lb, and we use that.

  - title: The last cumulative share in published Tables 4 and 12 is too high
    name: last-cumulative-share
    note: More than the sum of the shares above it
    explanation: >
      It is printed as {{ audit.printed("cumulative/commercial/black sea bass") | percent(2) }}, and the rows sum to
      {{ ranking.share.sum() | percent(2) }}. A species was likely left out of the list.

  - title: Some labels name the wrong data
    explanation: >
      The caption of published Table 21 names the MRFSS, and its numbers are those for headboats.
      Several steps for gag speak of vermilion snapper, and the third question for anglers asks about
      commercial trips.
