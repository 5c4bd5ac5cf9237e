# Does tracing help more where hubs are larger?
networks:
  hubs:
    edges: {law: power_law, k_min: 2, exponent: {start: 2.2, stop: 4, num: 46}}
sweeps:
  exponent:
    quantity: effectiveness
    networks: [hubs]
    grid:
      pi: {start: 0, stop: 1, num: 101}
      p_s: 0.8
      p_t: 0.6
      timing: immediate
    plot: {color: eff_tracing, palette: magma}
