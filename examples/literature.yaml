# Six published models of contact tracing in our terms, with nothing fitted.
# docs/literature.md has their sources and says where we differ. literature.py draws the comparison.
networks:
  # Most of these models have no network. Many contacts, each unlikely to transmit, come nearest.
  mixing: {edges: {law: poisson, mean: 100}}
  mean_48: {edges: {law: poisson, mean: 48}}
  mean_20: {edges: {law: poisson, mean: 20}}

diseases:
  hellewell:
    incubation: {law: weibull, shape: 2.322737, scale: 6.492272}
    onset_to_transmission: {law: skew_normal, location: 0, scale: 2, shape: 1.9626}
    recovery: 40
  ashcroft:  # Cases transmit at their onset, so a report 3 days later reaches a contact at day 3.
    incubation: {law: weibull, shape: 3.277, scale: 6.127}
    onset_to_transmission: {law: normal, mean: 0, sd: 0.05}
    recovery: 21
  bradshaw:
    incubation: {law: lognormal, meanlog: 1.644, sdlog: 0.363}
    onset_to_transmission: {law: skew_normal, location: 0, scale: 2, shape: 0.064}
    recovery: 30
  kucharski:
    generation_time: {law: weibull, mean: 6.5, sd: 1.44}
    incubation: 5
    recovery: 14
  grantz:
    incubation: {law: gamma, mean: 3.19, sd: 2.526, shift: 2.31}
    onset_to_transmission: {law: gamma, mean: 3.3, sd: 2.569, shift: -2.31}
    recovery: 40
  kretzschmar:
    generation_time: {law: weibull, mean: 5.71, sd: 2.25}
    incubation: {law: weibull, mean: 7.45, sd: 2.34}
    recovery: 12

sweeps:
  # Hellewell et al., Lancet Glob. Health (2020)
  hellewell:
    quantity: reproduction
    networks: [mixing]
    grid: &hellewell
      disease: hellewell
      R0: 2.5
      superspreading_k: 0.16
      reporting: 1
      report_delay: 3.83
      report_delay_sd: 2.38
      coverage: [0, 0.4, 0.6, 0.8, 1]
      direction: forward
      recursive: true
    scenarios:
      isolate at symptoms: &watched {test: none, monitoring: true}
      isolate at once: {}

  hellewell_contained:
    quantity: containment
    networks: [mixing]
    grid:
      <<: [*watched, *hellewell]
      coverage: [0, 0.4, 0.6, 0.8]
      initial_cases: 20
      case_limit: 500
    simulation: {n: 100000, replicates: 3000}

  # Ashcroft et al., eLife (2021). With an R0 of 1, R_eff is the share that is not prevented.
  ashcroft:
    quantity: reproduction
    networks: [mixing]
    grid:
      disease: ashcroft
      R0: 1
      reporting: 1
      report_delay: 3
      coverage: 1
      direction: forward
      test: pcr_covid19
    scenarios:
      no test: {test: none, quarantine: [2, 4, 7]}
      test at once and wait 2 days: {test_delay: 2, quarantine: 2}
      test after 2 days: {test_day: 2, quarantine: 2}
      test after 2 days and wait 2: {test_day: 2, test_delay: 2, quarantine: 4}
      test after 3 days: {test_day: 3, quarantine: 3}

  # Bradshaw et al., Nat. Commun. (2021): tracing by hand, which symptoms alone can start
  bradshaw:
    quantity: reproduction
    networks: [mixing]
    grid:
      disease: bradshaw
      R0: 2.5
      superspreading_k: 0.11
      asymptomatic: 0.45
      asymptomatic_infectiousness: 0.355
      reporting: [0.5, 0.9]
      report_delay: 3.83
      report_delay_sd: 2.38
      coverage: 0.794  # 90% are traced, 90% of infections have a contact, and 98% name theirs.
      trace_delay: 1.5  # the mean of a skewed law, whose median is 0.5
      recursive: true
      quarantine: 30
      test_sensitivity: 0.7
      test_delay: 1
      monitoring: true
      leak: 0.1
    scenarios:
      no tracing: {coverage: 0}
      forward over 2 days: {direction: forward, window: 2}
      forward over 6 days: {direction: forward, window: 6}
      both ways over 2 days: {window: 2}
      both ways over 6 days: {window: 6}

  # Kucharski et al., Lancet Infect. Dis. (2020). Households are a share of leak and of coverage.
  kucharski:
    quantity: reproduction
    networks: [mean_48]
    grid:
      disease: kucharski
      R0: 2.58
      asymptomatic: 0.384
      asymptomatic_infectiousness: 0.5
      reporting: 0.9
      report_delay: 1.55
      report_delay_sd: 1.16
      trace_delay: 2
      direction: forward
      quarantine: 14
      adherence: 0.9
      leak: 0.125
    scenarios:
      isolation away from home: {leak: 0}
      isolation at home: {}
      household quarantine: {coverage: 0.218}
      trace acquaintances: {coverage: 0.781}
      trace all: {coverage: 0.961}
      household and app: {coverage: 0.218, trace_delay: 0, app_share: 0.53}

  # Grantz et al., PLoS Med. (2021): isolation on day 2 of symptoms, and tracing on day 4
  grantz:
    quantity: reproduction
    networks: [mixing]
    grid:
      disease: grantz
      R0: 2.5
      asymptomatic: 0.2
      asymptomatic_infectiousness: 0.5
      reporting: [0.5, 0.9]
      report_delay: 2
      coverage: [0, 0.5, 0.9]
      trace_delay: 2
      direction: forward
      recursive: true

  # Kretzschmar et al., Lancet Public Health (2020)
  kretzschmar:
    quantity: reproduction
    networks: [mean_20]
    grid:
      disease: kretzschmar
      R0: 1.2
      reporting: 0.716
      report_delay: [0.5, 2.5, 4.5]  # their delay, which counts whole days, and a half
      coverage: [0, 0.64, 0.8]  # theirs, times the 80% who are tested
      direction: forward
