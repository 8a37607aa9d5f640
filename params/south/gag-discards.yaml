notebook: post_quota_discards
species: gag

source: data/gag-vermilion-2008/gag/source.yaml
as_published: false
summaries: data/gag-vermilion-2008/gag
survey_name: MRFSS

# The caption of Table 2 has 423,340. Its year 2000 implies 414,195 - 60,255.
catch_limit: 353940
closure: Jan 1 to Apr 30
whole_per_gutted: 1.18
excluded_gears: [diving]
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
  The quota analysis rests on commercial logbooks for 2000–2005, and the closed season on those for
  2001–2005. The recreational figures are for January to April of 1999–2005, from the Marine
  Recreational Fisheries Statistics Survey (MRFSS) and the headboat survey. They count sampled fish,
  and are not expanded to the whole fishery.

  {% if audit %}**The quota is our inference.** The caption of the document's Table 2 gives {{ audit.printed("quota") | number }} lb,
  but every year's landings after the quota imply {{ quota | number }} lb.{% endif %}

caveats: |
  The document takes its quota as one example from the amendment.
  {% if audit %}Its release mortalities are those accepted in the region's stock assessments.{% endif %}
