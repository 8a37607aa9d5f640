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
  The document asks how many gag would still be caught, and die as discards, once a quota is met or a season is closed. It calls the first
  *post-quota bycatch mortality* (PQBM). A closure's *effectiveness* is the share of the former landings that no longer dies.

findings:
  - claim: With 20% fewer trips and 20% of the catch avoided, a January–April closure is highly effective for the commercial sector
    figures: [effectiveness/closure/commercial/0.2/0.2]
    checks:
      From the printed catch of the remaining trips, it agrees with print: agrees('effectiveness/closure/commercial/0.2/0.2')
      From their expected catch, it is within a point of that: >-
        (computed('expected_effectiveness/closure/commercial/0.2/0.2') - computed('effectiveness/closure/commercial/0.2/0.2')) | abs < 0.01
    remark: >
      {% set cell = expected.query("measure == 'closure' and sector == 'commercial' and trip_reduction == 0.2 and avoidance == 0.2") %}
      The document dropped trips at random once. From the expected catch of the remaining trips, effectiveness is {{ cell.effectiveness.iloc[0] | percent }}.
  - claim: So it is for anglers in the Marine Recreational Fisheries Statistics Survey (MRFSS)
    figures: [effectiveness/closure/survey/0.2/0.2]
    checks:
      From the printed catch of the remaining trips, it agrees with print: agrees('effectiveness/closure/survey/0.2/0.2')
      From their expected catch, it is within a point of that: >-
        (computed('expected_effectiveness/closure/survey/0.2/0.2') - computed('effectiveness/closure/survey/0.2/0.2')) | abs < 0.01
  - claim: So it is for headboats
    figures: [effectiveness/closure/headboat/0.2/0.2]
    checks:
      From the printed catch of the remaining trips, it agrees with print: agrees('effectiveness/closure/headboat/0.2/0.2')
      From their expected catch, it is within a point of that: >-
        (computed('expected_effectiveness/closure/headboat/0.2/0.2') - computed('effectiveness/closure/headboat/0.2/0.2')) | abs < 0.01
    remark: >
      {% set cell = expected.query("measure == 'closure' and sector == 'headboat' and trip_reduction == 0.2 and avoidance == 0.2") %}
      From the expected catch, it is {{ cell.effectiveness.iloc[0] | percent }}.
  - claim: PQBM in a year, with no change in fishing behavior
    figures: [dead_discards/quota/commercial/0/0]
    unit: lb
  - claim: PQBM with 20% fewer trips and 40% avoided
    figures: [dead_discards/quota/commercial/0.2/0.4]
    unit: lb

additions: >
  The quota of {{ quota | number }} lb is our inference from the document's landings, whose caption says {{ audit.printed("quota") | number }} lb.
  To hold landings and PQBM together within it, we find that it must fall to about {{ adjusted_quota | number(-3) }} lb (@sec-adjusted).

advice: >
  It passes on the scientific committee's advice to lower quotas for this mortality, calls its values
  preliminary, and asks the advisory panel how fishermen would respond.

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
      quota inherits the larger figure, so that with no change in fishing behavior it is printed as
      {{ audit.printed("effectiveness/quota/commercial/0/0") | percent(2) }} where we find {{ lead.effectiveness | percent(2) }}.

  - title: Dropping trips at random saves more than is expected
    explanation: >
      One draw can be lucky where a few trips hold much of the catch, but on average a random fifth of the trips holds a
      fifth of it. The printed reductions are
      {% for row in too_low[too_low.trip_reduction == 0.2].itertuples() %}{{ row.cut | percent(0) }}
      for the {{ row.case }}{{ "." if loop.last else " and " if loop.revindex == 2 else ", " }}{% endfor %}
      Without the trips we cannot test whether one draw could do that, or whether some other filter acted too. Our grids start from the printed catches, and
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
