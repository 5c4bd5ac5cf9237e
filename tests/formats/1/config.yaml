seed: 1
job_seconds: 5
networks:
  ward: {file: ward.csv, columns: [from, to], header: true}
  mixed:
    edges: {law: negative_binomial, mean: [2, 4], dispersion: 0.5}
    triangles: {law: table, degrees: [0, 1], counts: [3, 1], times: 2}
  paired: {joint: {degrees: [[1, 2], [3, 0]]}}
sweeps:
  stored:
    quantity: size
    networks: [ward, mixed, paired, power_law]
    methods: [exact, simulation]
    grid:
      pi: {start: 0.5, stop: 1, num: 2, log: true}
      p_s: 0.8
      p_t: 0.6
      timing: [fixed, immediate, delayed]
      delta: 0.9
      lambda_T: 1
      seed_fraction: [null, 0.1]
    simulation: {n: [100, 200], replicates: 3}
    plot: {x: pi, y: infected, color: network, panels: [timing], palette: viridis}
