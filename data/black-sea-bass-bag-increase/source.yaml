citation: >-
  *Black sea bass recreational bag limit analysis: a new proposed methodology*, an unsigned analysis
  of 2013–14 data for the U.S. South Atlantic.
cite: "the published analysis [@blackseabass]"
printed: printed.csv
rounded:
  - {quantity: [unavailable]}
  - {quantity: [input], column: [chance legal, abundance]}

rules:
  - quantity: [unavailable]
    note: The trip records were not published
  - {quantity: ["restated/*"], status: consistent, note: The text repeats a table}

errata:
  - title: The printed gains do not follow from the printed legal share
    advice: >
      **The published selectivity results cannot be confirmed.** The document's appendix finds
      {{ shares.twice | percent(2) }} of releases to be of legal size, by allowing twice for how seldom
      the bag is hit. Allowing once gives {{ shares.once | percent(2) }}. In {{ ceilings.period.iloc[0] }} the
      two would let the survey's trips gain at most {{ ceilings.twice.iloc[0] | number }} and
      {{ ceilings.once.iloc[0] | number }} fish, yet {{ ceilings.gain.iloc[0] | number }} is printed; and its
      landings for 2014 fall as the bag rises.
      {% if top.limit_share.max() < 1 %}The advice stands, because even the highest projection is within the limit.{% endif %}
    explanation: >
      The appendix's share is {{ shares.twice | number(6) }}, and the text says that almost
      {{ audit.printed("undersized_once") | rate }} of releases are undersized, which fits
      {{ shares.once | number(4) }} instead (@sec-legal-share). Neither allows the gains of Table 14
      (@tbl-readings). The calculation behind them likely differs from the one described.

  - title: Landings in 2014 fall from a bag of 8 to a bag of 9
    explanation: >
      Table 14 has them {{ -(as_printed.query("source == 'survey' and method == 'selectivity'").landings.diff()[falling.index[0]]) | number }}
      fish lower, and Tables 15 and 18–20 inherit the fall. No method can take fish away. Without the
      trips we cannot tell which columns are wrong.

  - title: One weight in Table 26 is far too low
    note: The weight is below that at the next smaller bag, though there are more fish
    cells: [{quantity: ["mended_pounds/*"]}]
    explanation: >
      For 2014 at a bag of 10 it prints {{ audit.printed("mended_pounds/headboat/by_angler/2014/10") | number }} lb.
      The fish of Table 25, at the mean weight for a bag of 9, come to {{ mended.pounds.iloc[0] | number }} lb,
      so 152,866 was likely meant.

  - title: That weight carries into the averages and Table 30
    repeatable: true
    note: Follows from the low weight in Table 26
    cells: [{quantity: ["pounds*/by_angler/*/10"]}]
    explanation: >
      The rise in pounds by angler at a bag of 10 is printed as
      {{ audit.printed("pounds_increase/all/by_angler/Average/10") | percent }}, and is
      {{ top.pounds_increase.by_angler | percent }} here.

  - title: Table 10 is not the sum of Tables 4 and 6
    repeatable: true
    note: Follows from the survey's landings in Table 21 and releases in Table 13, not from Table 4
    cells: [{table: ["10"]}]
    explanation: >
      The survey's current landings in 2013 are {{ audit.printed("kept/survey/all/2013") | number }} in
      Table 4, {{ as_printed.query("method == 'selectivity'").landings.iloc[0] | number }} in Table 14 and
      {{ as_printed.landings.iloc[0] | number }} in Table 21. Table 10 follows from the last, with the releases
      of Table 13. The methods thus start from different landings, and their gains compare better than their totals.

  - title: Table 11 starts from yet other totals
    note: Its landings are those of Table 27, and its dead discards are not 7% of any printed releases
    cells: [{table: ["11"]}]
    explanation: >
      Its landings are those of Table 27. Its {{ audit.printed("kill_dead/2013") | number }} dead discards in 2013
      are not {{ release_mortality | rate }} of the releases in Table 10, nor of those in Tables 4 and 6.

  - title: The legal selectivity at age 4 is printed without its factor
    note: Printed as the chance of legal size, without the share of trips that hit the bag
    cells: [{table: [appendix*], quantity: ["legal_selectivity/survey trips/4"]}]
    explanation: >
      Both appendix tables repeat the chance of legal size, {{ stock.legal[4] }}. The
      {{ twice.legal[4] | number }} fish beside it need {{ twice.legal_selectivity[4] | number(6) }}.

  - title: Shares in Tables 1 and 3 do not add up
    note: Not the complement, or not the mean, of the shares beside it
    cells: [{table: ["1", "3"]}]
    explanation: >
      In Table 1 the totals that hit and missed the bag do not sum to 100% in either year. The averages
      for all survey trips, headboat trips and headboat anglers lie above both of their years.

  - title: Two averages in Table 5 do not follow from Table 4
    note: Neither the share of the average nor the average of the shares
    cells: [{table: ["5"], row: [Avg.]}]
    explanation: >
      On trips that hit the bag, {{ audit.printed("kept_share/survey/hit/Average") | percent }} of the fish are
      printed as kept. Table 4 gives {{ audit.cells("kept_share/survey/hit/Average").computed.iloc[0] | number(1) }}%.

  - title: Several figures in the text differ from the tables
    note: The text does not agree with the tables
    cells: [{quantity: [older_than_one, stock_legal, "excess_*"]}]
    explanation: >
      The {{ audit.printed("older_than_one") | number }} fish said to be older than age 1 are those of all ages
      ({{ stock.abundance.sum() | number }}), and {{ (legal_fish / stock.abundance.sum()) | percent(2) }} of
      them are of legal size, not {{ audit.printed("stock_legal") | rate }}. On trips that hit the bag, releases
      exceed landings by {{ (hit.released / hit.kept - 1) | percent(0) }}, not {{ audit.printed("excess_released") | rate }}.
      At a bag of 10, the older methods land {{ (top.landings.by_trip - top.landings.selectivity) | number }} and
      {{ (top.landings.by_angler - top.landings.selectivity) | number }} more fish than the new one, not
      {{ audit.printed("excess_by_trip") | number }} and {{ audit.printed("excess_by_angler") | number }}.
