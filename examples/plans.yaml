# Three plans against an outbreak whose R0, reporting and adherence are not known.
sweeps:
  plans:
    quantity: reproduction
    networks: [community]
    grid:
      disease: covid19
      window: 2
      report_delay: [0, 1, 2, 3, 5]
    scenarios:
      isolation only: {}
      by hand: {coverage: 0.8, trace_delay: 1}
      by hand and app: {coverage: 0.8, trace_delay: 1, app_share: 0.7}
    uncertain:
      R0: {law: lognormal, mean: 1.6, sd: 0.15}
      reporting: {law: beta, mean: 0.8, sd: 0.06}
      adherence: {law: uniform, low: 0.6, high: 1}
    samples: 32
