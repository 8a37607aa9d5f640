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
  The document asks how much a recreational bag limit of 6 to 10 black sea bass, in place of 5, would add to
  landings, against the annual catch limit (ACL). The usual method lets anglers at the bag keep every fish
  that they discarded. It proposes a *selectivity method*, which lets them keep only the share that the stock
  assessment implies is of legal size.

findings:
  - claim: A bag of 10 adds a negligible share to the pounds landed
    figures: [pounds_increase/all/selectivity/Average/10]
    checks:
      The printed yearly projections rise by under 5%: computed('pounds_increase/all/selectivity/Average/10') < 0.05
      Those projections are within what the method's legal share allows: (ceilings.gain <= ceilings.once).all()
    remark: >
      The trips were not published, so our figures for (1), (3) and (4) only add up the printed yearly projections. The erratum below
      finds those gains too high, which favors the finding.
  - claim: The size limit binds and the bag does not, since nearly all discards are undersized
    figures: [undersized_once]
    checks:
      Under 5% of MRIP trips, and of headboat trips, hit the bag: computed('hit_share/survey trips/Average') < 0.05 and computed('hit_share/headboat trips/Average') < 0.05
      The undersized share agrees with the text: agrees('undersized_once')
  - claim: A bag of 10 would take about half of the ACL
    figures: [limit_share/all/selectivity/Average/10]
    checks:
      The selectivity method gives 45% to 55% of the ACL: 0.45 <= computed('limit_share/all/selectivity/Average/10') <= 0.55
      Even the upper bound, by angler, is within the ACL in both years: computed('limit_share/all/by_angler/*/10').max() < 1
  - claim: The usual method adds more fish than the proposed one, by trip and by angler
    figures: [excess_by_trip, excess_by_angler]
    unit: fish
    checks:
      It adds more when headboats are counted by trip: computed('excess_by_trip') > 0
      It adds more when they are counted by angler: computed('excess_by_angler') > 0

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
  - {quantity: ["excess_by_*"], status: approximate, tolerance: 1900, note: "Read as differences in gains, and given roughly in the text"}
  - {quantity: [share_rise], status: approximate, tolerance: 0.1, note: &rough Given roughly in the text}
  - {quantity: [text/fish_released_for_each_angler], status: approximate, tolerance: 0.03, note: *rough}
  - {quantity: [text/share_of_the_catch_released], status: approximate, tolerance: 0.55, note: *rough}

errata:
  - title: The printed gains do not follow from the printed legal share
    advice: >
      **An erratum bears on the size of the gain{% if top.limit_share.max() < 1 %}, and not on the ACL{% endif %}.** The document's text fits a legal share of
      {{ shares.once | percent(2) }} of discards, and we read it so. Its appendix has {{ shares.twice | percent(2) }}, from allowing twice for how seldom
      the bag is hit. Even the larger share lets MRIP trips gain at most {{ ceilings.once.iloc[0] | number }} fish in
      {{ ceilings.period.iloc[0] }}, where {{ ceilings.gain.iloc[0] | number }} is printed. The printed landings for 2014 also fall as the bag rises.
    explanation: >
      The appendix's share is {{ shares.twice | number(6) }}, and the text says that almost
      {{ audit.printed("undersized_once") | rate }} of releases are undersized, which fits
      {{ shares.once | number(4) }} instead, as our @sec-legal-share shows. Neither allows the gains of published Table 14, as
      our @tbl-readings shows. The calculation behind them likely differs from the one described.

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
