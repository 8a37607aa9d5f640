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
  The assessment asks whether the northern stock of red drum is undergoing overfishing, and whether it is overfished. It measures fishing by the
  static spawning potential ratio (SPR), which is a recruit's lifetime spawning as a share of that with no fishing.
  An SPR below the threshold of {{ threshold_spr | rate }} is overfishing, and the target is {{ target_spr | rate }}.

findings:
  - claim: Overfishing is not occurring, since SPR averaged 43.8% in 2011–2013, above both the threshold and the target.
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
      This is the authors' judgment of a fit that we cannot repeat. They find its number of old fish in 1989 unrealistically large.
  - claim: The review panel adds that raising F on ages 4 and older to 0.04 would take SPR below the threshold.
    basis: recomputed in part
    figures: [flip]
    checks:
      An F of 0.04 on those ages takes the last year's SPR below the threshold: computed('flip') <= printed('review', 'adult F for overfishing', 'value')
      As the panel says elsewhere, a rise of less than 0.04 in that F is enough: computed('flip_rise') < printed('review', 'rise in adult F for overfishing', 'value')
    reason: >
      With our borrowed maturity and weight, F must reach {{ flip | number(3) }}. The panel says elsewhere that a rise of less than 0.04 is enough, and that holds.

caveat: >
  **Some of the assessment's other runs give a lower SPR**, although the authors think it likely that SPR is above the threshold.
  Without the index of anglers' catch rates, the three-year SPR falls below the threshold. With the data reweighted, the three-year SPR is {{ reweighted_last | percent(0) }}, which is {{ reweighted_standing }}.
  The authors note that the reweighted run fits some data better, but fits the tagging estimates of $F$ on older fish worse. It also implies much more fishing on those fish,
  although North Carolina has prohibited keeping red drum over 27 in since 1999.

advice: >
  The review panel takes the result as only a rough measure of status. It advises against any measure that
  might raise $F$ on older fish until the estimates can be verified.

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
  - {row: ["share of spawning*"], note: The panel's shares of spawning need the maturity and weight that were not printed}
  - quantity: [unavailable]
    note: These come from the fit, whose inputs were not printed
  - {quantity: [flip_rise], status: approximate, note: &borrowed Maturity and weight were not printed; those of the 2001 memorandum stand in}
  - {quantity: ["restated/*"], status: consistent, note: It repeats another printed number}
  - {table: [text], quantity: ["estimate/*"], status: approximate, tolerance: 0.5, note: *borrowed}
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
