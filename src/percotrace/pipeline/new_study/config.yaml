# Each sweep gives results/NAME.parquet and figures/NAME.png. `percotrace schema` lists every key.

seed: 1

report:
  title: My study
  text: Say here what the study asks, and what it finds.

networks:
  my_network: {edges: {law: poisson, mean: 10}}

sweeps:
  example:  # How many people does an epidemic reach, as more of each case's contacts are traced?
    quantity: outcome
    networks: [my_network]
    methods: [simulation]
    grid:
      disease: covid19
      R0: 1.8
      reporting: 0.6
      window: 2
      coverage: {start: 0, stop: 1, num: 6}
      trace_delay: [0, 3]
    simulation: {n: 5000, replicates: 20}
