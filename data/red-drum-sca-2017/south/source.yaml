citation: >-
  ASMFC. 2017. *Red drum benchmark stock assessment and peer review report.* Atlantic States Marine
  Fisheries Commission.
cite: "@asmfc2017"
printed: printed.csv
pinned: errata.csv
rounded:
  - {quantity: [input], column: ["*age [1-7]"]}
  - {quantity: ["fleet_sum/*"]}
  - {quantity: [unavailable], column: ["* se", spr, lower, tss, rss, nll]}

question: >
  The assessment asks whether the southern stock of red drum is undergoing overfishing, and whether it is overfished. Overfishing is a
  static spawning potential ratio (SPR), a recruit's lifetime spawning as a share of that with no fishing, below {{ threshold_spr | rate }}. The target is
  {{ target_spr | rate }}.

findings:
  - claim: Overfishing is not occurring, since mean SPR in 2011–2013 is above the threshold and the target
    figures: [estimate/spr_3yr/2013]
    checks:
      The three-year SPR is at or above the threshold: computed('estimate/spr_3yr/2013') >= threshold_spr
      It is at or above the target: computed('estimate/spr_3yr/2013') >= target_spr
    remark: >
      We start from the printed $F$, and cannot repeat the fit. Maturity and weight were not printed, so we borrow those of
      @vaughan2001, here and in (3). The printed figure is the one to quote.
  - claim: Whether the stock is overfished cannot be determined, since abundance is too uncertain to show more than trends
    remark: The errors come from the fit. In the median year, the printed upper bound on recruitment is {{ bounds_ratio | number }} times the lower.
  - claim: The review panel adds that a small fishing mortality (F) on ages 4 and older would mean overfishing
    figures: [flip]
    checks:
      An F on those ages that is below their natural mortality brings SPR to the threshold: computed('flip') < computed('plus_m')

advice: >
  The review panel takes the result as only a rough measure of status. It advises avoiding any measure that
  might raise $F$ on older fish until the estimates can be verified. The printed standard error of the SPR is {{ terminal.se | points }} points.

conclusions: |
  **Conclusions.** @asmfc2017 finds that overfishing is not occurring, though the three-year SPR has been
  falling toward the target since about 2005. It gives no verdict on whether the stock is overfished, because abundance is so uncertain
  that only its trends are of use. SPR itself is far less certain than in the north. The review panel agrees that the stock
  appears to be above its target and threshold. It traces the trouble with the stock's scale to the data and the pattern of fishing, and not to the choice of model.

  **Management advice.** The panel warns that SPR rests on a very small $F$ on older fish, which no model can
  estimate closely. Measures that might raise it should be avoided until the estimates are verified. The assessment
  cannot say how small a spawning stock would risk recruitment failure.

  **Research needs.** The assessment asks for better data on the ages of removals, above all the recreational ones. It would also
  fit the tagging data and the adult surveys' age compositions within the model, try a simpler model with fewer fleets, and study spatial dynamics. The panel suggests likelihood profiles of
  $F$ on the oldest fish, a continuity run of the last assessment's model, SPR by cohort, a relative $F$ from catch over the indices, and a model
  that fits both ages and lengths.

rules:
  - quantity: [unavailable]
    note: These come from the fit, whose inputs were not printed
  - {quantity: ["restated/*"], status: consistent, note: It repeats another printed number}
  - {table: [text], quantity: ["estimate/*"], status: approximate, tolerance: 0.3, note: &borrowed Maturity and weight were not printed; those of the 2001 memorandum stand in}
  - {quantity: ["estimate/spr*"], status: approximate, tolerance: 0.0062, note: *borrowed}
  - {quantity: ["cv/spr*"], status: approximate, tolerance: 0.004, note: *borrowed}
  - {quantity: [flip], status: approximate, tolerance: 0.008, note: *borrowed}
  - {quantity: ["recruits/*"], status: consistent, note: Table 22 repeats Table 23}

errata:
  - title: The review names the wrong weighting as the best
    explanation: >
      It may mean the best by RSS alone. It describes the model with a heavy weight on the MRIP index. That has the lowest RSS,
      {{ fit.weighting.rss.min() | number }}, but the assessment rejected it for its poor fit to the other indices, and
      kept all the indices at a weight of 1.

  - title: One ratio in the review is rounded up
    name: ratio-review-rounded
    note: The tables give a ratio that rounds down
    explanation: >
      It may have been rounded twice. The plus group of 1989 is {{ plus.ratio.iloc[0] | number(3) }} times the mean of age 6, and is printed as
      {{ audit.printed("first_ratio") }}.

  - title: The text and published Table 10 disagree on one weight
    explanation: The text has 0.001 for the least weight on the ages of released fish, and the table has 0.01.

  - title: The caption of published Table 6 names the wrong stock
    explanation: It says northern, and the table is for the southern stock.
