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
  The assessment asks whether the southern stock of red drum is undergoing overfishing, and whether it is overfished. It measures fishing by the
  static spawning potential ratio (SPR), which is a recruit's lifetime spawning as a share of that with no fishing.
  An SPR below the threshold of {{ threshold_spr | rate }} is overfishing, and the target is {{ target_spr | rate }}.

findings:
  - claim: Overfishing is not occurring, since SPR averaged 53.5% in 2011–2013, above both the threshold and the target.
    basis: recomputed in part
    figures: [estimate/spr_3yr/2013]
    checks:
      Our three-year SPR is at or above the threshold: computed('estimate/spr_3yr/2013') >= threshold_spr
      Our three-year SPR is at or above the target: computed('estimate/spr_3yr/2013') >= target_spr
    reason: >
      We start from the printed fishing mortality (F). Maturity and weight were not printed, so we borrow them from an
      earlier study. The printed SPR is the one to cite.
  - claim: Whether the stock is overfished cannot be determined.
    basis: nothing computed
    reason: >
      This is the authors' judgment of a fit that we cannot repeat. They find its abundance too uncertain to show more than trends.
  - claim: The review panel adds that raising F on ages 4 and older to 0.06 would take SPR below the threshold.
    basis: recomputed in part
    figures: [flip]
    checks:
      An F of 0.06 on those ages takes the last year's SPR below the threshold: computed('flip') <= printed('review', 'adult F for overfishing', 'value')
      As the panel says elsewhere, a rise of less than 0.06 in that F is enough: computed('flip_rise') < printed('review', 'rise in adult F for overfishing', 'value')
    reason: >
      With our borrowed maturity and weight, F must reach {{ flip | number(3) }}. The panel says elsewhere that a rise of less than 0.06 is enough, and that holds.

caveat: >
  **The authors warn that any conclusion on this stock's status is very uncertain.** They find both its abundance and its SPR useful only as
  trends. By the printed standard error, the {{ interval_level | rate }} interval for the three-year SPR runs from {{ terminal.lower | percent(0) }} to
  {{ terminal.upper | percent(0) }}, which {{ holds_threshold }} the threshold. The authors still think it likely that SPR is above the threshold, as it was in most of their sensitivity runs.

advice: >
  The review panel takes the result as only a rough measure of status. It advises against any measure that
  might raise $F$ on older fish until the estimates can be verified.

conclusions: |
  **Conclusions.** @asmfc2017 finds that overfishing is not occurring, though the three-year SPR has been
  falling toward the target since about 2005. It gives no verdict on whether the stock is overfished, because abundance is so uncertain
  that only its trends are of use. The authors say the same of SPR, and call any conclusion on this stock's status very uncertain,
  although they think it likely that SPR is above the threshold. The review panel agrees that the stock
  appears to be above its target and threshold. It traces the trouble with the stock's scale to the data and the pattern of fishing, and not to the choice of model.

  **Management advice.** The panel warns that SPR rests on a very small $F$ on older fish, which no model can
  estimate closely. Measures that might raise it should be avoided until the estimates are verified. The assessment
  cannot say how small a spawning stock would risk recruitment failure.

  **Research needs.** The assessment asks for better data on the ages of removals, above all the recreational ones. It would also
  fit the tagging data and the adult surveys' age compositions within the model, try a simpler model with fewer fleets, and study spatial dynamics. The panel suggests likelihood profiles of
  $F$ on the oldest fish, a continuity run of the last assessment's model, SPR by cohort, a relative $F$ from catch over the indices, and a model
  that fits both ages and lengths.

rules:
  - {row: ["share of spawning*"], note: The panel's shares of spawning need the maturity and weight that were not printed}
  - quantity: [unavailable]
    note: These come from the fit, whose inputs were not printed
  - {quantity: [flip_rise], status: approximate, note: &borrowed Maturity and weight were not printed; those of the 2001 memorandum stand in}
  - {quantity: ["restated/*"], status: consistent, note: It repeats another printed number}
  - {table: [text], quantity: ["estimate/*"], status: approximate, tolerance: 0.3, note: *borrowed}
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
