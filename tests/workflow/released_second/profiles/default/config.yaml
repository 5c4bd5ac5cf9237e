# Snakemake reads this on every run. The command line overrides it.
resources:
  # The jobs that run here at once may plan on 80% of this machine's memory. A cap on mem_mb
  # would have to know the machine, and would also cut down what a cluster is asked for.
  mem_permille: 800
show-failed-logs: true
scheduler: greedy # The default starts a solver each time that it picks a job.
