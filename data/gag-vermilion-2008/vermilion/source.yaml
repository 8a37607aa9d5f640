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
  The document shows an advisory panel how to estimate the vermilion snapper that would die as discards after the commercial quota is met.
  It offers preliminary examples under stated assumptions, and asks the panel which assumptions are realistic.
  The closure's *effectiveness* is the share of the former landings that no longer dies.

findings_called: worked example
findings:
  - claim: With no change in fishing behavior, 127,682 lb a year would die as discards after the quota is met.
    basis: printed results
    figures: [dead_discards/quota/commercial/0/0]
    unit: lb
    reason: The arithmetic is right, but the logbooks needed to confirm the catches were not published.
  - claim: If trips fall by 20% and fishermen avoid 40% of the vermilion snapper, 34,090 lb a year would die.
    basis: printed results
    figures: [dead_discards/quota/commercial/0.2/0.4]
    unit: lb
    reason: The document applies 40% avoidance on top of 20% avoidance, which leaves 48% of the catch in place of 60%.
  - claim: With no change in fishing behavior, the closure would be 84.79% effective.
    basis: printed results
    figures: [effectiveness/quota/commercial/0/0]
    reason: The document divides six years of landings by five, which overstates the landings that the closure saves.

caveat: >
  {% set case = "avoidance == 0.4 and trip_reduction == " %}
  **The logbooks are not available**, so we can check the document's arithmetic but cannot confirm its results.
  Its catch falls by {{ reductions.query("trip_reduction == 0.2").cut.iloc[0] | percent(0) }} when trips fall by 20%, as if some other trips had been removed without mention
  (@tbl-trip-ratios). If that was intended, our figure for example (2) would be {{ grid.query(case ~ 0.4).dead_discards.iloc[0] | number }} lb.
  If it was not, and the catch fell in step with the trips, our figure would be {{ expected.query(case ~ 0.2).dead_discards.iloc[0] | number }} lb. We cannot tell which.

additions: >
  To hold landings and later dead discards together within the quota of {{ quota | number }} lb in an average year, the quota would have to fall to about
  {{ adjusted_quota | number(-3) }} lb (@sec-adjusted). That assumes no change in fishing behavior.

conclusions: |
  **Conclusions.** @mcgovern2008 shows that a closure is never wholly effective, since trips for
  co-occurring species go on catching vermilion snapper. It draws no single estimate from its grids. How much dies turns on two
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
    tolerance: 6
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
    explanation: >
      The average after the quota is printed as {{ audit.printed("landings/quota/commercial") | number }} lb.
      The six years average {{ summary.after_quota.mean() | number }} lb. Every effectiveness for the
      quota inherits the larger figure.

  - title: The catch for 20% fewer trips may follow a filter that is not stated
    explanation: >
      On average, a random fifth of the trips holds a fifth of the catch. The printed reductions are
      {% for row in too_low[too_low.trip_reduction == 0.2].itertuples() %}{{ row.cut | percent(0) }}
      for the {{ row.case }}{{ "." if loop.last else " and " if loop.revindex == 2 else ", " }}{% endfor %}
      The next two columns are close to 0.8 and 0.6 of the 20% column, and not to the 0.75 and 0.5 that their labels imply (our @tbl-trip-ratios).
      Two of the document's four series for gag have the same pattern, and random draws are unlikely to repeat it three times.
      Some first filter was likely applied, with each later label one column out of place.
      If such a filter was meant, the results for fewer trips are a little better than printed, since each belongs to a smaller reduction in trips.
      If it was not, they are much too good. Without the trips we cannot tell. Our grids start from the printed catches, and
      our @tbl-trip-reductions sets the expected ones beside them.

  - title: Two quota dates in published Table 1 are in the wrong year
    name: quota-dates-table
    note: The date is printed with the year before
    explanation: >
      The dates for 2002 and 2003 are printed with the years 2001 and 2002. The first repeats the
      date beside it, so its day may be wrong too.
