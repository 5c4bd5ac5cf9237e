# A whole config that runs in seconds. It makes Figures 1, 2 and 8, and one sweep's own plot.
seed: 1
sweeps:
  kept_fraction:
    quantity: kept_fraction
    grid: {k: [1, 10, 100], p_s: 0.8, p_t: 0.6, timing: [immediate, delayed], lambda_T: 1}
    plot: false
  small:
    quantity: size
    networks: [regular, power_law_triangles]
    methods: [exact, simulation]
    grid: {pi: {start: 0, stop: 1, num: 6}, p_s: 0.8, p_t: 0.6, delta: 0.5}
    simulation: {n: 2000, replicates: 100}
