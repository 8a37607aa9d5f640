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
  The assessment asks whether the northern stock of red drum is undergoing overfishing, and whether it is overfished. Overfishing is a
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
  - claim: Whether the stock is overfished cannot be determined, since the ratio of ages 7+ in 1989 to the mean at age 6 is unrealistic
    figures: [first_ratio]
    checks:
      The ratio agrees with the panel's: agrees('first_ratio')
      It is more than twice what steady recruitment could build with no fishing: computed('first_ratio') > 2 * steady
  - claim: The review panel adds that a small fishing mortality (F) on ages 4 and older would mean overfishing
    figures: [flip]
    checks:
      An F on those ages that is below their natural mortality brings SPR to the threshold: computed('flip') < computed('plus_m')

advice: >
  The review panel takes the result as only a rough measure of status. It advises avoiding any measure that
  might raise $F$ on older fish until the estimates can be verified. With its data reweighted, the assessment finds an SPR of {{ reweighted_last | percent(0) }}, below the target.

conclusions: |
  **Conclusions.** @asmfc2017 finds that overfishing is not occurring, though the three-year SPR has been
  falling toward the target since about 2005. It gives no verdict on whether the stock is overfished, because the first year's number of old fish is
  unrealistically large. The review panel agrees that the stock
  appears to be above its target and threshold. It traces the trouble with the stock's scale to the data and the pattern of fishing, and not to the choice of model.

  **Management advice.** The panel warns that SPR rests on a very small $F$ on older fish, which no model can
  estimate closely. Measures that might raise it should be avoided until the estimates are verified. The assessment
  cannot say how small a spawning stock would risk recruitment failure.

  **Research needs.** The assessment asks for better data on the ages of removals, above all the recreational ones. It would also
  fit the tagging data and the adult surveys' age compositions within the model, and study spatial dynamics. The panel suggests likelihood profiles of
  $F$ on the oldest fish, a continuity run of the last assessment's model, SPR by cohort, a relative $F$ from catch over the indices, and a model
  that fits both ages and lengths.

rules:
  - quantity: [unavailable]
    note: These come from the fit, whose inputs were not printed
  - {quantity: ["restated/*"], status: consistent, note: It repeats another printed number}
  - {table: [text], quantity: ["estimate/*"], status: approximate, tolerance: 0.5, note: &borrowed Maturity and weight were not printed; those of the 2001 memorandum stand in}
  - {quantity: ["estimate/spr*"], status: approximate, tolerance: 0.0091, note: *borrowed}
  - {quantity: ["cv/spr*", flip], status: approximate, note: *borrowed}
  - {quantity: ["recruits/*"], status: consistent, tolerance: 490, note: Table 12 repeats Table 13 through logarithms with three places}
  - {quantity: ["upper_bound/*"], status: approximate, tolerance: 1120, note: Table 12 likely comes from logarithms with three places}

errata:
  - title: The plus group's natural mortality is a little higher than the review says
    name: plus-group-natural
    note: Tables 13 and 15 imply a higher M for the plus group
    explanation: >
      It equates the group's rate of decline, {{ plus_z | number(2) }}, with its natural mortality, perhaps roughly. The tables imply
      {{ life.natural_mortality.iloc[-1] | number(2) }}. Fish that enter the group therefore make up part of its
      losses, though not enough to change the review's point.
