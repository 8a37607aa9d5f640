notebook: post_quota_discards
species: vermilion snapper

source: data/gag-vermilion-2008/vermilion/source.yaml
as_published: false
summaries: data/gag-vermilion-2008/vermilion

catch_limit: 385002
weights: gutted
min_net_revenue: 50
min_directed_pounds: 100
max_species_share: 75%
release_mortality: 40%
recreational_release_mortality: 25%
trip_reductions: [0%, 20%, 40%, 60%]
avoidances: [0%, 20%, 40%, 60%]

background: |
  Amendment 16 to the South Atlantic’s snapper–grouper plan set out to end overfishing of gag
  (*Mycteroperca microlepis*) and vermilion snapper (*Rhomboplites aurorubens*), which live on the same
  reefs and are caught on the same trips. The council's scientific committee asked that quotas allow
  for the fish that die after a closure. Nobody knew how fishermen would respond, so the analysis
  tried a range of responses and put them to the council's advisory panel.

data_notes: |
  The analysis rests on commercial logbooks for 2000–2005.

caveats: |
  The document takes its quota as one example from the amendment, and notes that a new benchmark assessment was under way.
  {% if audit %}Its release mortality is that accepted in the region's stock assessments.{% endif %}
