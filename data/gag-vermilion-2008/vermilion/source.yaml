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
  The document asks how much vermilion snapper would still be caught, and die as discards, once the commercial quota is met. It calls this
  *post-quota bycatch mortality* (PQBM). The closure's *effectiveness* is the share of the former landings that no longer dies.

findings:
  - claim: PQBM in a year, with no change in fishing behavior
    figures: [dead_discards/quota/commercial/0/0]
    unit: lb
  - claim: PQBM with 20% fewer trips and 40% of the catch avoided
    figures: [dead_discards/quota/commercial/0.2/0.4]
    unit: lb
    remark: >
      {% set cell = expected.query("trip_reduction == 0.2 and avoidance == 0.4") %}
      The document dropped trips at random once, and both figures start from that draw. From the expected catch of the remaining trips, PQBM is
      {{ cell.dead_discards.iloc[0] | number }} lb.
  - claim: The closure's effectiveness, with no change in fishing behavior
    figures: [effectiveness/quota/commercial/0/0]
    remark: >
      {% if not as_published %}The document divides six years of landings by five, which leaves PQBM as it was.{% endif %}

additions: >
  To hold landings and PQBM together within {{ quota | number }} lb in an average year, we find that the quota must fall to about
  {{ adjusted_quota | number(-3) }} lb (@sec-adjusted).

advice: >
  It passes on the scientific committee's advice to lower quotas for this mortality, calls its values
  preliminary, and asks the advisory panel how fishermen would respond.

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
    advice: >
      **An erratum makes a closure look better than it is.** The published grids compound avoidance from column to column, so that
      40% avoided removes {{ (1 - 0.8 * 0.6) | percent(0) }} of the catch, and 60% removes {{ (1 - 0.8 * 0.6 * 0.4) | percent(0) }}.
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

  - title: Dropping trips at random saves more than is expected
    explanation: >
      One draw can be lucky where a few trips hold much of the catch, but on average a random fifth of the trips holds a
      fifth of it. The printed reductions are
      {% for row in too_low[too_low.trip_reduction == 0.2].itertuples() %}{{ row.cut | percent(0) }}
      for the {{ row.case }}{{ "." if loop.last else " and " if loop.revindex == 2 else ", " }}{% endfor %}
      Without the trips we cannot test whether one draw could do that, or whether some other filter acted too. Our grids start from the printed catches, and
      our @tbl-trip-reductions sets the expected ones beside them.

  - title: Two quota dates in published Table 1 are in the wrong year
    name: quota-dates-table
    note: The date is printed with the year before
    explanation: >
      The dates for 2002 and 2003 are printed with the years 2001 and 2002. The first repeats the
      date beside it, so its day may be wrong too.
