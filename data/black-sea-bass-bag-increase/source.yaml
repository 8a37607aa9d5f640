citation: >-
  *Black sea bass recreational bag limit analysis: a new proposed methodology*, an unsigned analysis
  of 2013–14 data for the U.S. South Atlantic.
cite: "the published analysis [@blackseabass]"
printed: printed.csv
pinned: errata.csv
rounded:
  - {quantity: [unavailable]}
  - {quantity: [input], column: [chance legal, abundance]}

question: >
  The document asks how much landings of black sea bass would rise if the recreational bag limit went from 5 fish to as many as 10.
  The usual method assumes that anglers who reach the bag limit could keep every fish that they now discard. The document
  proposes a *selectivity method*, in which they could keep only the discards that are of legal size.

findings:
  - claim: By the selectivity method, a bag limit of 10 would raise the pounds landed by only 2.7%.
    basis: printed results
    figures: [pounds_increase/all/selectivity/Average/10]
    reason: >
      The arithmetic is right, but the trips were not published. Some printed gains are too large, as explained below, which
      supports the view that the gain is small.
  - claim: Almost 95% of the discarded fish are below the minimum size.
    basis: chosen reading
    figures: [undersized_once]
    reason: >
      We chose the reading of the method that fits this figure. The formula in the document's appendix gives {{ (1 - shares.twice) | percent(2) }},
      so nearly all discards are undersized either way.
  - claim: With a bag limit of 10, anglers would land about half of the annual catch limit (ACL) for 2016.
    basis: printed results
    figures: [limit_share/all/selectivity/Average/10]
    checks:
      The printed projections add up to the printed share of the ACL: agrees('limit_share/all/selectivity/Average/10')
      That share is between 45% and 55%: 0.45 <= computed('limit_share/all/selectivity/Average/10') <= 0.55
    reason: The arithmetic is right, but the trips were not published.
  - claim: With a bag limit of 10, total landings are up to 63,000 fish higher by the usual method than by the selectivity method.
    basis: printed results
    figures: [excess_by_angler]
    unit: fish
    checks:
      With headboats counted by angler, the printed totals differ by the text's 63,000 fish, to the nearest thousand: (computed('excess_by_angler') - 63000) | abs <= 500
      With headboats counted by trip, they differ by the text's 31,000 fish, to the nearest thousand: (computed('excess_by_trip') - 31000) | abs <= 500
    reason: >
      The two methods start from different landings at a bag of 5. The text's figure is near the difference
      in the fish gained, which is {{ (top.landings_gain.by_angler - top.landings_gain.selectivity) | number }}.

caveat: >
  **The trip records were not published.** We can add up the document's yearly projections, but we cannot recompute them.
  The highest of them, by any method and in either year, is {{ highest_share | percent(0) }} of the ACL. All of them assume that fishing behavior does not change.

conclusions: |
  **Conclusions.** The document finds that the minimum size, and not the bag, limits this fishery. Few trips
  reach the bag, and anglers discard about {{ audit.printed("released_per_kept") | number }} fish for each that they land. With so few legal
  fish among the discards, landings hardly change beyond a bag of 6. The usual method gives somewhat more, almost wholly
  because it takes every discard on a trip at the bag to be of legal size.

  **Management advice.** It proposes the selectivity method for future analyses of a higher bag. It
  recommends no bag limit, but finds that even 10 fish would land about half of the 2016 ACL, with no change in fishing behavior.

  **Research needs.** It lists none. The gap that its method works around is that neither survey, as it used them, tells
  whether a fish was discarded for its size or because the bag was full.

rules:
  - quantity: [unavailable]
    note: The trip records were not published
  - {quantity: ["restated/*"], status: consistent, note: The text repeats a table}
  - {quantity: [hit_rate, "legal_selectivity/survey trips/5", "legal_selectivity/headboat anglers*/11"], status: consistent, note: The share that hit the bag was worked back from this number}
  - quantity: ["legal_selectivity/headboat*"]
    status: approximate
    tolerance: 0.00065
    note: The shares that hit the bag were not printed; Table 3 and the oldest age of Table 9 stand in
  - {table: [appendix*], quantity: ["legal_selectivity/survey trips/9", "legal_selectivity/survey trips/1?"], status: approximate, tolerance: 3e-9, note: The share that hit the bag is worked back from age 5}
  - {quantity: [undersized_once], status: approximate, note: We chose the reading of the legal share that fits this number}
  - {quantity: [share_rise], status: approximate, tolerance: 0.1, note: &rough Given roughly in the text}
  - {quantity: [text/fish_released_for_each_angler], status: approximate, tolerance: 0.03, note: *rough}
  - {quantity: [text/share_of_the_catch_released], status: approximate, tolerance: 0.55, note: *rough}

errata:
  - title: The printed gains do not follow from the printed legal share
    advice: >
      **We found that some printed gains are too large.** A higher bag limit can add only the legal fish that anglers discarded after
      reaching the present one. For the trips in the Marine Recreational Information Program (MRIP) in {{ ceilings.period.iloc[0] }}, the more generous reading of the method allows at most
      {{ ceilings.once.iloc[0] | number }} fish, yet the document prints a gain of {{ ceilings.gain.iloc[0] | number }}.
      Its landings for 2014 also fall when the bag limit rises from 8 to 9, which is impossible, so its gain is larger at a bag of 8 than at 10.
    explanation: >
      The appendix finds that {{ shares.twice | percent(2) }} of discards are of legal size. It gets so small a share because it multiplies by the share of
      trips that reach the bag limit, and the method then applies the result to those trips alone. Without that factor the share is
      {{ shares.once | percent(2) }}, which fits the text's statement that almost {{ audit.printed("undersized_once") | rate }} of discards are undersized
      (our @sec-legal-share). Neither share allows the gains of published Table 14, as
      our @tbl-readings shows. The calculation behind them likely differs from the one described.

  - title: The text's difference between the methods is not that of the total landings
    name: text-difference-methods
    note: The printed totals differ by less; the text may mean the gains
    explanation: >
      {% set more = audit.cells("excess_by_*").computed.tolist() %}{% set gained_more = top.landings_gain - top.landings_gain.selectivity %}
      The text says that at a bag of 10 the usual method's total landings are {{ audit.printed("excess_by_trip") | number }} to
      {{ audit.printed("excess_by_angler") | number }} fish higher, as headboats are counted by trip or by angler. The totals of published Tables 18, 27 and 29
      differ by {{ more | map("number") | listing }} fish. The two methods start from different current landings, and their
      gains differ by {{ gained_more.by_trip | number }} and {{ gained_more.by_angler | number }} fish. Those are nearer the text's figures, so it likely means the gains.

  - title: Landings in 2014 fall from a bag of 8 to a bag of 9
    explanation: >
      Published Table 14 has them {{ -(as_printed.query("source == 'survey' and method == 'selectivity'").landings.diff()[falling.index[0]]) | number }}
      fish lower, and published Tables 15 and 18–20 inherit the fall. No method can take fish away. Without the
      trips we cannot tell which columns are wrong.

  - title: One weight in published Table 26 is far too low
    name: weight-table-26
    note: The weight is below that at the next smaller bag, though there are more fish
    explanation: >
      For 2014 at a bag of 10 it prints {{ audit.printed("mended_pounds/headboat/by_angler/2014/10") | number }} lb.
      The fish of published Table 25, at the mean weight for a bag of 9, come to {{ mended.pounds.iloc[0] | number }} lb,
      so one digit was likely mistyped.

  - title: That weight carries into the averages and published Table 30
    name: weight-carries-into
    repeatable: true
    note: Follows from the low weight in Table 26
    explanation: >
      The rise in pounds by angler at a bag of 10 is printed as
      {{ audit.printed("pounds_increase/all/by_angler/Average/10") | percent }}, and is
      {{ top.pounds_increase.by_angler | percent }} here.

  - title: Published Table 10 is not the sum of published Tables 4 and 6
    name: table-10-sum
    repeatable: true
    note: Follows from the survey's landings in Table 21 and releases in Table 13, not from Table 4
    explanation: >
      MRIP's current landings in 2013 are {{ audit.printed("kept/survey/all/2013") | number }} in
      published Table 4, {{ as_printed.query("method == 'selectivity'").landings.iloc[0] | number }} in published Table 14 and
      {{ as_printed.landings.iloc[0] | number }} in published Table 21. Published Table 10 follows from the last, with the releases
      of published Table 13. The methods thus start from different landings, and their gains compare better than their totals.

  - title: The legal selectivity at age 4 is printed without its factor
    name: legal-selectivity-at
    note: Printed as the chance of legal size, without the share of trips that hit the bag
    explanation: >
      Both of the document's appendix tables repeat the probability of legal size, {{ stock.legal[4] }}. The
      {{ twice.legal[4] | number }} fish beside it need {{ twice.legal_selectivity[4] | number(6) }}.

  - title: Shares in published Tables 1 and 3 do not add up
    name: shares-tables-1
    note: Not the complement, or not the mean, of the shares beside it
    explanation: >
      The averages may be weighted by trips, but no weighting puts an average above both of its years, as those for
      all MRIP trips, headboat trips and headboat anglers are. That for charter trips lies between its years, and may
      be weighted. In published Table 1 the totals that hit and missed the bag do not sum to 100% in either year.

  - title: Two averages in published Table 5 do not follow from published Table 4
    name: averages-table-5
    note: Neither the share of the average nor the average of the shares
    explanation: >
      On trips that hit the bag, {{ audit.printed("kept_share/survey/hit/Average") | percent }} of the fish are
      printed as kept. Published Table 4 gives {{ audit.cells("kept_share/survey/hit/Average").computed.iloc[0] | number(1) }}%.

  - title: Several figures in the text differ from the tables
    name: several-figures-text
    note: The text does not agree with the tables
    explanation: >
      The {{ audit.printed("older_than_one") | number }} fish said to be older than age 1 are those of all ages
      ({{ stock.abundance.sum() | number }}). The text has {{ audit.printed("stock_legal") | rate }} of them above the minimum
      size, and a smaller share also available to anglers. The appendix gives {{ (legal_fish / stock.abundance.sum()) | percent(2) }},
      which fits the smaller one; the larger may count fish that the appendix leaves out. The text has
      {{ audit.printed("restated/anglers_lowest") | rate }} to {{ audit.printed("restated/anglers_highest") | rate }} of headboat
      anglers at the bag, and published Table 3 has {{ audit.cells("restated/anglers_lowest").computed.iloc[0] }}% to
      {{ audit.cells("restated/anglers_highest").computed.iloc[0] }}%. The two may count different anglers.
