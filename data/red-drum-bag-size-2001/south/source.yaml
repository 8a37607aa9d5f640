citation: >-
  Vaughan, D. S., and J. T. Carmichael. 2001. *Bag and size limit analyses for red drum in northern
  and southern regions of the U.S. Atlantic.* NOAA Technical Memorandum NMFS-SEFSC-454.
cite: "@vaughan2001"
printed: printed.csv
pinned: errata.csv
rounded:
  - {table: ["2", "3", 6a], row: ["age *", "* in"], column: ["[!st]*", "south*", trawl]}
  - {table: ["10"], row: [b0, b1, k, "t0*", a, b, "maturity*"]}

question: >
  The document asks which bag and size limits would bring red drum in the southern region to the
  target of {{ target_spr | rate }} static spawning potential ratio (SPR). SPR is a recruit's lifetime spawning, as a
  share of that with no fishing.

findings:
  - claim: At the fishing mortality of 1992–1997, SPR is 15%, well below the overfishing threshold.
    basis: recomputed
    figures: [status_quo_spr]
    unit: SPR
    checks:
      The status quo SPR is below the overfishing threshold of 30%: computed('status_quo_spr') < threshold_spr
  - claim: With the current size limits of 14–27 in, the bag limit must fall to one fish to reach the target.
    basis: recomputed
    figures: [spr/base/1/14/27]
    unit: SPR
    checks:
      With one fish, SPR reaches the target to the nearest percent: computed('spr/base/1/14/27') >= target_spr - 0.005
      With any larger bag, SPR misses the target: computed('spr/base/[2-5]/14/27').max() < target_spr - 0.005
    reason: One fish reaches the target only when SPR is rounded to the nearest percent.
  - claim: A lower maximum size allows a larger bag, so that three fish at 14–24 in reach the target.
    basis: recomputed
    figures: [spr/base/3/14/24]
    unit: SPR
    checks:
      Three fish at 14–24 in reach the target: computed('spr/base/3/14/24') >= target_spr
  - claim: A higher minimum size does not allow a larger bag, since even two fish at 20–27 in miss the target.
    basis: recomputed
    figures: [spr/base/2/20/27]
    unit: SPR
    checks:
      No minimum size reaches the target with two fish or more: computed('spr/base/[2-5]/*/27').max() < target_spr

caveat: >
  **Every option assumes that Florida keeps its stricter rules**, which were a bag of one fish and a minimum size of 18 in.
  The authors warn that the reductions in landings are overstated if Florida relaxes them.

additions: >
  Of the options that reach the target, {{ lead_name }} lets anglers keep the most fish (@tbl-least-restrictive). Its SPR is {{ lead.spr | percent }}.

conclusions: |
  **Conclusions.** @vaughan2001 credit the limits of 1992 with raising SPR from about 1% to
  {{ audit.printed("status_quo_spr") | rate }}, which is still below the threshold. If the slot stays as it is, only a one-fish bag reaches
  the target. A higher minimum size makes no room for a second fish, but a lower maximum does.

  **Management advice.** More restrictions are needed if the council is to reach its target. The
  document sets out the choices and recommends none of them. It warns that every saving is overstated
  if Florida relaxes its own stricter limits.

  **Research needs.** The authors stress how much rests on the assessment's own assumptions, about the
  sizes of released fish and the selectivity of age 3. They could not study a bag above five fish, a
  wider slot, or future non-compliance.

rules:
  - quantity: [unavailable]
    note: Sample sizes, landings and settings of the assessment are quoted without their records
  - {quantity: ["restated/*"], status: consistent, note: The text repeats a table}
  - quantity: [status_quo_escapement, status_quo_spr]
    status: approximate
    note: The text quotes the assessment; the mean F of Table 2 stands in for its yearly F

errata:
  - title: The results for a one-fish bag with a higher minimum size are far too good
    name: results-fish-bag
    note: The printed F does not follow from Tables 2, 3, 4a and 6a, and the benchmarks inherit it
    advice: >
      {% set cells = audit.cells("spr/base/1/*", "11a") %}{% set wrong = cells[cells.status == "erratum"] %}
      **We found an error that makes some one-fish options look far too good.** For one fish with a raised minimum size, the document prints an SPR of
      {{ wrong.published | span(1) }}%, but its own inputs give {{ wrong.computed | span(1) }}%. None of its findings rests on those values.
    explanation: >
      {% set f = audit.cells("adjusted_f/base/1/*/2", "8a") %}
      For minimum sizes of 15 to 20 in, published Table 8a prints an $F$ at age 2 as low as
      {{ f.published.min() | number(3) }}, where we find no less than
      {{ f.computed.min() | number(3) }}. Deaths among fish that were already being released come to
      {{ fishery.f_by_gear["released"][2] | number(3) }} by themselves, and no limit can lower them.
      Published Table 11a carries the low $F$ into escapement and SPR. The other bag limits agree with print, so
      the cause is likely a slip in one block of a spreadsheet. We found none that gives the printed
      values back.

  - title: The text counts one angler trip fewer than published Table 4a
    name: text-counts-angler
    note: Table 4a implies one more angler trip than the text reports
    explanation: >
      Under a one-fish bag each trip keeps one fish, so published Table 4a implies
      {{ angler_trips.trips.sum() | number }} trips, of which {{ angler_trips.share.iloc[0] | percent }}
      kept one. The text has {{ audit.printed("angler_trips") | number }} and
      {{ audit.printed("one_fish_share") | percent }}.

  - title: Two cells of published Table 8b have a stray fourth digit
    note: Printed with a stray fourth digit; the same option has three in Table 8a
    explanation: >
      They read 0.1059 and 0.1259, where published Table 8a has 0.105 and 0.125 for the same options. Both lie
      within the tolerance either way.

  - title: One row of the age–length key does not sum to one
    explanation: >
      In published Table 6a the shares at 37 in sum to {{ key_sums[37] | number(3) }}. We use them as printed;
      that class is {{ recreational_lengths.loc[37].iloc[0] | percent }} of the catch.

  - title: The worked example shows the complement of its saving
    explanation: >
      The text gives the saving of a one-fish bag as 100(1516/2848), which is the share kept. The
      value beside it, {{ audit.printed("bag_saving/1/14/27") | percent }}, is the saving, and is right.

  - title: Equation 11 as printed does not give the printed SPR
    explanation: >
      It counts survival to the end of each age. The tables follow from survival to the start, as in
      our @eq-spr. Taken as printed, it would move SPR by up to
      {{ (100 * (late_spawning.spr - printed.spr).abs().max()) | number(1) }} points.

  - title: Published Table 10 labels the age at zero length as the asymptotic length
    explanation: >
      The row marked $L_\infty$ holds {{ growth.t0 }}, which can only be $t_0$. We use it so.

  - title: The heading of published Table 11b names the wrong limit
    explanation: It says that the minimum size decreases. Its columns are maximum sizes.
