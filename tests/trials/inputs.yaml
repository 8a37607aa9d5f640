# For each notebook, each kind of input that it takes, as a parameter file would give it.
# `own` has values to try on that kind alone, in place of those in values.yaml.
# TMP is a folder that has the files of the test's fixture, and BUILT has the built amendment.
harvest_reduction:
  survey: &survey
    trips: data/synthetic/mrip
    species: amber grunt
    bag_limits: 3
  parties:
    trips: data/synthetic/bag-increase/survey.csv
    species: black sea bass
    closures: Jun 1 to Jun 30
    current_bag: 5
    target_reduction: 10%
    own: {compliance: current}
  measured parties:
    trips: data/synthetic/bag-increase/survey.csv
    trip_lengths: TMP/lengths.csv
    species: black sea bass
    min_sizes: 14
    own: {years: 2023, trip_lengths: TMP/other-lengths.csv}
  looser rules:
    <<: *survey
    bag_limits: []
    subregion: South Atlantic
    current_rules: [{bag_limit: 8, min_size: 11, closure: Jan 1 to Feb 29}]
    alternatives: {A: [{min_size: 10, bag_limit: 4, closure: Jan 1 to Jan 31}]}
    borrow: mean
    assessment: data/synthetic/amendment/stock.rdat
    weight_length: {a: 0.000542, b: 3}
    whole_per_gutted: 1.1
    catch_limit: 500000
    target_unit: pounds
    landings_scale: FES
    limit_scale: CHTS
    scale_ratio: 0.5
    own: {borrow_lengths: coast}
season_length:
  table: &season
    landings: TMP/landings.csv
    species: amber grunt
    baseline_years: [2022, 2023]
    year: 2025
    opens: May 1
    catch_limit: 300000
  in season, in fish:
    <<: *season
    year: 2024
    as_of: 2024-05-31
    limit_unit: fish
    open_weekdays: [Fri, Sat, Sun]
    weekend_ratio: 2
  monitoring:
    <<: *season
    landings: TMP/monitoring.csv
    subregion: South Atlantic
    catch_limit: 5000
  logbook:
    <<: *season
    landings: null
    logbook: TMP/logbook.csv
    species: vermilion snapper
    catch_limit: 30000
  trips:
    <<: *season
    landings: null
    trips: data/synthetic/mrip
    baseline_years: 2024
  table and trips:
    <<: *season
    trips: data/synthetic/mrip
    current_rules: [{bag_limit: 8, min_size: 11}]
    alternatives: {A: [{min_size: 10, bag_limit: 4, closure: Jun 1 to Jun 30}]}
    assessment: data/synthetic/amendment/stock.rdat
    weight_length: {a: 0.000542, b: 3}
    own: {borrow_lengths: coast}
  several years:
    <<: *season
    year: null
    catch_limit: null
    catch_limits: TMP/limits.csv
    own: {catch_limits: TMP/other-limits.csv}
trip_limits:
  no quota: &logbook
    logbook: TMP/logbook.csv
    species: vermilion snapper
    trip_limits: 300
  quota:
    <<: *logbook
    trip_limits: [300, 600]
    current_trip_limit: 500
    catch_limit: 80000
    seasons: {Jan 1 to Jun 30: 90%, Jul 1 to Dec 31: 10%}
    own: {catch_target: 70000}
  limits in fish:
    <<: *logbook
    trip_limits: 100 fish
    mean_weight: 2
    catch_limit: 60000
    past_seasons: {2022: Mar 1 to Dec 31, 2023: Mar 1 to Dec 31, 2024: Mar 1 to Dec 31}
    seasons: {Mar 1: 100%}
    own: {limit_unit: pounds}
  several years:
    <<: *logbook
    catch_limits: TMP/limits.csv
    own: {catch_limits: TMP/other-limits.csv}
post_quota_discards:
  quota: &quota
    logbook: TMP/logbook.csv
    species: gag
    catch_limit: 32000
    draws: 20
    trip_reductions: 20%
    avoidances: 20%
    own: &years {years: 2023, catch_limit: 20000}
  anglers:
    <<: *quota
    logbook: null
    catch_limit: null
    trips: TMP/anglers.csv
    closure: Jan 1 to Apr 30
    own: *years
  both:
    <<: *quota
    trips: TMP/anglers.csv
    closure: Jan 1 to Apr 30
    co_occurring: [red grouper]
    recreational_co_occurring: [red grouper]
    own: *years
  summaries:
    summaries: data/gag-vermilion-2008/gag
    source: data/gag-vermilion-2008/gag/source.yaml
    species: gag
    catch_limit: 353940
    closure: Jan 1 to Apr 30
    whole_per_gutted: 1.18
    excluded_gears: [diving]
    own: {weights: whole, excluded_gears: [diving, longline]}
bag_increase:
  parties: &bag
    trips: data/synthetic/bag-increase/survey.csv
    species: black sea bass
    current_bag: 5
    bag_limits: 7
    legal_share: 0.3
    own: &bags {years: 2023, bag_limits: 8, current_bag: 4}
  parties and ages:
    <<: *bag
    at_age: data/black-sea-bass-bag-increase/at_age.csv
    min_size: 13
    legal_share: twice
    catch_limit: 250000 lb gutted
    whole_per_gutted: 1.1
  survey and assessment:
    trips: data/synthetic/mrip
    species: amber grunt
    subregion: South Atlantic
    current_rules: [{bag_limit: 8}]
    bag_limits: 10
    assessment: data/synthetic/amendment/stock.rdat
    min_size: 11
    own: {bag_limits: 12}
  summaries:
    summaries: data/black-sea-bass-bag-increase
    source: data/black-sea-bass-bag-increase/source.yaml
    species: black sea bass
    current_bag: 5
    bag_limits: [6, 7, 8, 9, 10]
    catch_limit: 1001177
    at_age: data/black-sea-bass-bag-increase/at_age.csv
    min_size: 13
    hit_rate: 0.010565293
    own: *bags
bag_size_limits:
  tables:
    species: amber grunt
    fishing_mortality: data/synthetic/bag-size/fishing_mortality.csv
    length_frequency: data/synthetic/bag-size/length_frequency.csv
    age_length_key: data/synthetic/bag-size/age_length_key.csv
    retained: data/synthetic/bag-size/retained.csv
    gears:
      rod: {fishery: recreational}
      spear: {fishery: recreational}
      released: {fishery: released}
      trap: {fishery: commercial}
    length_unit: cm
    current_min_size: 25
    current_max_size: 55
    bag_limits: [1, 2]
    min_sizes: [25, 30]
    release_mortality: 15%
    sensitivity_levels: [0.1, 0.2]
    natural_mortality: 0.3
    growth: {b0: 66, b1: 0, k: 0.24, t0: -1.2}
    weight_length: {a: 1.4e-5, b: 3}
    female_share: 0.5
    maturity: {0: 0, 2: 0.4, 3: 1}
    max_age: 18
    own: {min_sizes: [25, 35], max_sizes: 50, example_min_size: 30, current_rules: {min_size: 30}}
  assessment and survey:
    species: amber grunt
    assessment: data/synthetic/amendment/stock.rdat
    trips: data/synthetic/mrip
    gears:
      rod: {fishery: recreational}
      spear: {fishery: recreational}
      rod.D: {fishery: released}
      trap: {fishery: commercial}
    length_unit: in
    current_rules: {min_size: 11}
    bag_limits: [1, 2]
    min_sizes: [11, 13]
    release_mortality: 25%
    sensitivity_levels: [0.1, 0.2]
projections:
  scenarios: &stock
    species: amber grunt
    assessment: data/synthetic/amendment/stock.rdat
    through: 2028
    draws: 100
    msst: 100
    scenarios: {A: {f: 0.2}}
  advice and rebuilding:
    <<: *stock
    msst: null
    p_star: 0.4
  landings, at another point:
    <<: *stock
    msst: null
    reference: F35
    scenarios: {A: {landings: 400000 lb gutted}}
    whole_per_gutted: 1.1
    abc_scenario: A
    recruitment_years: [2020, 2021]
  sectors, under adopted advice:
    <<: *stock
    scenarios: {}
    advice: TMP/advice.csv
    advice_unit: klb whole
    whole_per_gutted: 1.1
    sectors: {anglers: {fleets: rod, catches: TMP/catches.csv}}
catch_limits:
  adopted advice: &adopted
    species: gag
    advice: data/gag-amendment-53/advice.csv
    allocations: {A: {commercial: 40%, recreational: 60%}}
  shares of landings, and a limit in fish:
    <<: *adopted
    advice: TMP/advice.csv
    advice_unit: klb whole
    allocations: {A: {years: 2023-2024}}
    landings: data/gag-amendment-53/adopted.csv
    landings_scale: FES
    limit_scale: FES
    sector_units: {recreational: fish}
    mean_weight: 10
amendment:
  every chapter:
    species: amber grunt
    chapters: [BUILT/status, BUILT/catch-advice, BUILT/catch-limits, BUILT/alternatives, BUILT/seasons, BUILT/commercial, BUILT/stock-effects]
    own: {fleets: {recreational: rod}}
  no assessment:
    species: amber grunt
    chapters: [BUILT/alternatives, BUILT/seasons]
    own: {fleets: {recreational: rod}}
assessment_summary:
  one run:
    species: amber grunt
    assessment: data/synthetic/assessment/base.rdat
  peels, by given thresholds:
    species: amber grunt
    assessment: [data/synthetic/assessment/base.rdat, data/synthetic/assessment/peel-1.rdat]
    reference: F30
    mfmt: 0.3
    msst: 1000
sca_summary:
  curves: &printed
    species: red drum
    numbers: data/red-drum-sca-2017/south/numbers.csv
    fishing_mortality: data/red-drum-sca-2017/south/fishing_mortality.csv
    growth: {b0: 39.76, b1: 0.069, k: 0.284, t0: -0.398}
    weight_length: {a: 0.00115, b: 2.627}
    maturity: {1: 0, 3: 0.58, 4: 1}
    max_age: 41
    spawning_time: 1
    own: {source: data/red-drum-sca-2017/south/source.yaml}
  table and diagnostics:
    <<: *printed
    growth: null
    weight_length: null
    maturity: null
    max_age: null
    at_age: TMP/at_age.csv
    diagnostics: data/red-drum-sca-2017/south/diagnostics
vpa_assessment:
  curve: &vpa
    species: red drum
    catch_at_age: data/red-drum-assessment-1989/catch_at_age.csv
    scenarios: {mrfss: [mrfss, commercial]}
    mortality_runs: {mrfss: [{m: 0.44, z: 1.81}]}
    start_age: 3
    curve_ages: [[1, 3]]
    length_unit: mm
    weight_unit: g
    growth: {linf: 1152.6, k: 0.25, t0: -0.37}
    weight_length: {a: 1.15663e-06, b: 3.38}
    natural_mortality: 0.44
    max_age: 20
    maturity: {A: {0: 0, 3: 1}}
    entry_age: 2
    recovery_multiples: 0.1
    own: &fleets {scenarios: {mrfss: [mrfss]}, landings: data/red-drum-assessment-1989/landings.csv}
  weights and other tables:
    <<: *vpa
    growth: null
    weight_length: null
    weights: TMP/weights.csv
    landings: data/red-drum-assessment-1989/landings.csv
    weight_conversions: data/red-drum-assessment-1989/weight_conversions.csv
    size_savings: data/red-drum-assessment-1989/size_savings.csv
    tag_returns: TMP/tags.csv
    own: {scenarios: {mrfss: [mrfss]}, landings: null}
sca_fit:
  tables:
    tables: TMP/sca
    fleets: {Boats: {}}
    indices: {Survey: {ages: [1, 4], timing: 0.5}}
    spawning_time: 0.5
    peels: 1
    profile_points: 1
    m_scales: 0.9
    hypotheses: {catch: {A: 0.5}}
  ASAP:
    asap: TMP/asap.dat
    peels: 1
    profile_points: 1
    m_scales: 0.9
    asap_hypotheses: {catch: {A: 0.5}}
