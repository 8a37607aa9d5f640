citation: >-
  McGovern, J. 2008. *Amendment 16 to the Snapper Grouper Fishery Management Plan: incidental catch
  of vermilion snapper and gag.* NMFS Southeast Regional Office.
cite: "@mcgovern2008"
printed: printed.csv
pinned: errata.csv
rounded:
  - {quantity: [unavailable], row: ["month *"]}
  - {quantity: [unavailable], column: [share, "*fewer trips*"]}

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
      {% set dead = "dead_discards/quota/commercial/0.2/0.4" %}
      {% set expected = reductions.expected_dead[reductions.trip_reduction == 0.2].iloc[0] * (1 - 0.4) %}
      **An erratum makes a closure look better than it is.** The published grids compound avoidance, so that
      40% avoided removes {{ (1 - 0.8 * 0.6) | percent(0) }} of the catch, and 60% removes {{ (1 - 0.8 * 0.6 * 0.4) | percent(0) }}.
      With 20% fewer trips and 40% avoided, they print {{ audit.printed(dead) | number }} lb of dead discards after the
      quota. The stated method gives {{ audit.cells(dead).computed.iloc[0] | number }} lb from the printed catch of the
      remaining trips, and {{ expected | number }} lb from the catch that chance would leave them.
    explanation: >
      Avoiding 20%, 40% and 60% should leave 0.8, 0.6 and 0.4 of the catch. The grids leave 0.8,
      {{ 0.8 * 0.6 }} and {{ 0.8 * 0.6 * 0.4 }}, likely because each column's formula refers to its neighbor. Dead discards
      in the last two columns are then {{ (1 - 0.8) | percent(0) }} and {{ (1 - 0.8 * 0.6) | percent(0) }} too low.

  - title: Six years of landings are divided by five
    name: six-years-landings
    repeatable: true
    note: The landings after the quota were summed over six years and divided by five
    advice: >
      The document also divides six years of landings by five, and so prints the quota closure as
      {{ audit.printed("effectiveness/quota/commercial/0/0") | percent(2) }} effective where we find
      {{ lead.effectiveness | percent(2) }}. That moves neither the dead discards nor the quota.
    explanation: >
      The average after the quota is printed as {{ audit.printed("landings/quota/commercial") | number }} lb.
      The six years average {{ summary.after_quota.mean() | number }} lb. Every effectiveness for the
      quota inherits the larger figure.

  - title: Dropping trips at random saves far more than it should
    explanation: >
      One draw can be lucky where a few trips hold much of the catch, but on average a random fifth of the trips holds a
      fifth of it. The printed cuts are
      {% for row in too_low[too_low.trip_reduction == 0.2].itertuples() %}{{ row.cut | percent(0) }}
      for the {{ row.case }}{{ "." if loop.last else " and " if loop.revindex == 2 else ", " }}{% endfor %}
      Some other filter may have acted too. Our grids start from the printed catches, and
      @tbl-trip-reductions sets the expected ones beside them.

  - title: Two quota dates in Table 1 are in the wrong year
    name: quota-dates-table
    note: The date is printed with the year before
    explanation: >
      The dates for 2002 and 2003 are printed with the years 2001 and 2002. The first repeats the
      date beside it, so its day may be wrong too.
