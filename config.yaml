# Every number behind the figures of Kryven & Stegehuis, "Contact tracing in configuration
# models", and behind ours. docs/config.md describes each key.
#
# To add sweeps, put them in a file of your own:  snakemake --cores 2 --configfile mine.yaml

seed: 2020

networks:
  # The paper gives exponents and means. The lower bounds and the doubling are our reading.
  regular:             {edges: {law: regular, k: 4}}
  power_law:           {edges: {law: power_law, exponent: 2.65, k_min: 2}}
  regular_triangles:   {triangles: {law: regular, k: 2}}
  power_law_edges:     {edges: {law: power_law, exponent: 2.65, k_min: 1, times: 2}}
  power_law_triangles: {triangles: {law: power_law, exponent: 2.65, k_min: 1}}
  # Dense enough for strong tracing to be bistable.
  regular_20:          {edges: {law: regular, k: 20}}
  # An illustration for the epidemic in days, and no survey of any real place.
  community:           {edges: {law: negative_binomial, mean: 13, dispersion: 2}}
  town:  # Likewise, with households.
    households: {law: table, counts: {1: 28, 2: 35, 3: 15, 4: 13, 5: 9}}
    edges: {law: negative_binomial, mean: 11, dispersion: 2}
  uneven:  # The lower the exponent, the more contacts belong to a few hubs.
    edges: {law: power_law, exponent: {start: 2.8, stop: 6, num: 17}, k_min: 4, k_max: 1000}
  # More and more triangles, while everyone keeps their number of contacts.
  regular_clustered:   {edges: {law: regular, k: 4}, in_triangles: [0, 0.25, 0.5, 0.75, 1]}
  power_law_clustered: {edges: {law: power_law, exponent: 2.65, k_min: 1, times: 2}, in_triangles: [0, 0.5, 1]}
  community_clustered: {edges: {law: negative_binomial, mean: 13, dispersion: 2}, in_triangles: [0, 0.5, 1]}

# These sweeps feed figures of their own, so `plot: false` skips their general-purpose plots.
sweeps:

  # ---- The paper's figures ------------------------------------------------------------------

  kept_fraction:  # Figure 2. The paper gives no p_s and p_t.
    quantity: kept_fraction
    methods: [published]
    grid:
      k: {start: 1, stop: 200, num: 200}
      p_s: [0.8, 0.5]
      p_t: [0.6, 0.9]
      timing: [immediate, delayed]
      lambda_T: 1
    plot: false

  threshold_immediate:  # Figure 3
    quantity: threshold
    networks: [power_law, regular]
    methods: [published, exact]
    grid:
      p_s: &map_axis {start: 0, stop: 1, num: 101}
      p_t: *map_axis
      timing: immediate
    plot: false

  threshold_fixed:  # Figure 4 shows regular. The report needs power_law too.
    quantity: threshold
    networks: [regular, power_law]
    methods: [published, exact]
    grid: {p_s: *map_axis, p_t: *map_axis, delta: 0.9}
    plot: false

  outbreak_published:  # The lines of Figures 5 to 7
    quantity: effectiveness
    networks: &five [regular, power_law, regular_triangles, power_law_edges, power_law_triangles]
    methods: [published, published_clustered]
    grid:
      <<: &tracing {p_s: 0.8, p_t: 0.6, delta: 0.9}
      pi: {start: 0, stop: 1, num: 1001}
    plot: false

  outbreak_simulated:  # Their marks
    quantity: effectiveness
    networks: *five
    methods: [simulation]
    grid:
      <<: *tracing
      pi: &marks {start: 0, stop: 1, num: 26}
    simulation: &graphs {n: 10000, replicates: 100}
    plot: false

  # ---- Beyond the paper ---------------------------------------------------------------------

  outbreak_exact:
    quantity: effectiveness
    networks: *five
    methods: [exact]
    grid:
      <<: *tracing
      pi: &line {start: 0, stop: 1, num: 501}
    plot: false

  formula_error:
    quantity: size
    networks: [regular, power_law, regular_triangles, power_law_triangles]
    methods: [published, exact]
    grid: {pi: *map_axis, delta: *map_axis, p_s: 0.8, p_t: 0.9}
    plot: false

  time_course:  # p_s = 1 is the epidemic without tracing.
    quantity: course
    networks: [regular, power_law, regular_triangles]
    methods: [exact, simulation]
    grid: {pi: 0.65, p_s: [1, 0.8], p_t: 0.6, delta: 0.9, seed_fraction: 0.01}
    generations: 30
    simulation: *graphs
    plot: false

  optimum_map:
    quantity: optimum
    networks: [regular, power_law]
    methods: [exact]
    grid: {p_s: *map_axis, p_t: *map_axis, delta: 0.9}
    plot: false

  timings_exact:
    quantity: effectiveness
    networks: [regular, power_law]
    methods: [exact]
    grid:
      <<: &timings
        p_s: 0.8
        p_t: 0.6
        timing: [fixed, delayed, immediate]
        lambda_T: 1
        delta: 0.632  # 1 − exp(−λT), the paper's stand-in for the delay
      pi: *line
    plot: false

  timings_simulated:
    quantity: size
    networks: [regular, power_law]
    methods: [simulation]
    grid: {<<: *timings, pi: *marks}
    simulation: *graphs
    plot: false

  bistable_exact:
    quantity: size
    networks: [regular_20]
    methods: [exact]
    grid:
      <<: &strong {p_s: 0.8, p_t: 0.9, delta: 0, seed_fraction: [null, 0.01]}
      pi: *line
    plot: false

  bistable_simulated:
    quantity: size
    networks: [regular_20]
    methods: [simulation]
    grid: {<<: *strong, pi: *marks}
    simulation: {n: 200000, replicates: 10}
    plot: false

  finite_size:
    quantity: size
    networks: [regular, power_law]
    methods: [exact, simulation]
    grid: {<<: *tracing, pi: [0.3, 0.42, 0.46]}
    simulation:
      n: [1000, 3000, 10000, 30000, 100000]
      replicates: 100
    plot: false

  # ---- In days, the best case ---------------------------------------------------------------

  days_speed:
    quantity: reproduction
    networks: [community]
    grid:
      <<: &covid {disease: covid19, R0: 2.5, reporting: 0.8}
      coverage: &shares {start: 0, stop: 1, num: 41}
      trace_delay: {start: 0, stop: 5, num: 21}
      recursive: [false, true]
    plot: false

  days_containment:
    quantity: containment
    networks: [community]
    grid:
      <<: *covid
      R0: [2, 2.5, 3.5]
      coverage: &tenths {start: 0, stop: 1, num: 11}
      trace_delay: 2
      recursive: true
      initial_cases: [1, 5, 20]
    simulation: {n: 10000, replicates: 1000}
    plot: false

  days_incidence:
    quantity: epidemic
    networks: [community]
    methods: [exact, simulation]
    grid:
      <<: *covid
      reporting: [0, 0.8]
      coverage: [0, 0.5]
      trace_delay: 2
      recursive: [false, true]
    days: 180
    simulation: {n: 100000, replicates: 20}
    plot: false

  days_direction:
    quantity: reproduction
    networks: [uneven]
    grid:
      <<: *covid
      reporting: 0.5
      coverage: 0.7
      direction: [forward, backward, both]
      recursive: [false, true]
    plot: false

  days_app:
    quantity: reproduction
    networks: [community]
    grid:
      <<: *covid
      coverage: [0, 0.5]
      trace_delay: 2
      recursive: [false, true]
      app_share: *shares
    plot: false

  days_cost:
    quantity: outcome
    networks: [community]
    methods: [simulation]
    grid:
      <<: &followed {<<: *covid, trace_delay: 2, recursive: [false, true]}
      coverage: *tenths
      quarantine: [7, 14]
    simulation: &town {n: 50000, replicates: 20}
    plot: false

  days_capacity:
    quantity: outcome
    networks: [community]
    methods: [simulation]
    grid:
      <<: *followed
      coverage: 0.7
      quarantine: 14
      capacity: [0, 0.0001, 0.0002, 0.0003, 0.0004, 0.0005, 0.0006, 0.0007, 0.0008, 0.001, null]
    simulation: *town
    plot: false

  # ---- In days, in practice -----------------------------------------------------------------

  practice_steps:  # Each scenario adds to the one before. The last is the plan of all that follow.
    quantity: reproduction
    networks: [community]
    grid: &best {<<: *covid, coverage: 0.7, trace_delay: 1, recursive: true}
    scenarios:
      best case: {}
      reports take a day: &late {report_delay: 1}
      30% have no symptoms, and spread half as much:
        &silent {<<: *late, asymptomatic: 0.3, asymptomatic_infectiousness: 0.5}
      tracers look back 2 days: &short {<<: *silent, window: 2}
      a fifth ignore notices: &deaf {<<: *short, adherence: 0.8}
      a PCR test, which misses early infections: &pcr {<<: *deaf, test: pcr_covid19}
      its result takes 2 days: &slow {<<: *pcr, test_delay: 2}
      contacts stay at home for 7 days: &stay {<<: *slow, quarantine: 7}
      the test waits until day 5: &home {<<: *stay, test_day: 5}
      contacts are watched for symptoms: &practice {<<: *home, monitoring: true}
    plot: false

  practice_reproduction:  # The figures find their rows by these scenarios' names.
    quantity: reproduction
    networks: [community]
    grid: &plan {<<: [*best, *practice]}
    scenarios:
      speed: {coverage: *tenths, trace_delay: {start: 0, stop: 5, num: 11}}
      window: {window: [0, 1, 2, 4, 6, 8, 10, 14], direction: [forward, both]}
      app: {app_share: *tenths, coverage: [0, 0.5], trace_delay: 2}
      test: {quarantine: &stays [0, 2, 4, 7, 14], test_day: [0, 1, 2, 3, 5, 7]}
      no test: {quarantine: *stays, test: none, test_day: 0, test_delay: 0}
    plot: false

  practice_containment:
    quantity: containment
    networks: [community]
    grid: {<<: *plan, R0: [2, 2.5, 3.5], coverage: [0, 0.5, 1], trace_delay: 2, initial_cases: [1, 5, 20]}
    simulation: {n: 10000, replicates: 400}
    plot: false

  practice_incidence:
    quantity: epidemic
    networks: [community]
    methods: [simulation]
    grid: {<<: *plan, reporting: [0, 0.8], coverage: [0, 0.5], trace_delay: 2, recursive: [false, true]}
    days: 180
    simulation: &few {n: 20000, replicates: 10}
    plot: false

  practice_outcome:
    quantity: outcome
    networks: [community]
    methods: [simulation]
    grid: *plan
    scenarios:
      coverage: {coverage: [0, 0.2, 0.4, 0.6, 0.8, 1], trace_delay: 2}
      test: {quarantine: *stays, test_day: [1, 5]}
      no test: {quarantine: *stays, test: none, test_day: 0, test_delay: 0}
    simulation: *few
    plot: false

  # ---- Triangles, in both processes ---------------------------------------------------------

  triangles_generations:
    quantity: size
    networks: [regular_clustered, power_law_clustered]
    methods: [exact]
    grid: {<<: *tracing, p_t: [0, 0.6], pi: {start: 0.4, stop: 1, num: 61}}
    plot: false

  triangles_days:
    quantity: outcome
    networks: [regular_clustered, community_clustered]
    methods: [simulation]
    grid: {<<: *plan, R0: [2.1, 2.25, 2.4, 2.7]}  # At a lower R0, the result depends on n.
    simulation: *few
    plot: false
