# What do households do to tracing? Run make_town.py first.
networks:
  town: {file: town.csv}
sweeps:
  town:
    quantity: effectiveness
    networks: [town]
    methods: [exact, simulation]
    grid:
      pi: {start: 0, stop: 1, num: 41}
      p_s: 0.8
      p_t: 0.6
      timing: immediate
