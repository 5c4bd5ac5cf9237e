# How much does a tracing delay cost?
sweeps:
  delay:
    quantity: effectiveness
    networks: [regular, power_law]
    methods: [exact, simulation]
    grid:
      lambda_T: {start: 0, stop: 3, num: 16}
      timing: delayed
      pi: 0.55
      p_s: 0.8
      p_t: [0.3, 0.9]
    plot: {y: eff_tracing, color: p_t}
