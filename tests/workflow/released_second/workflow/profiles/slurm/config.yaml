# snakemake --profile workflow/profiles/slurm
# Needs the extra percotrace[slurm]. Each rule works out its own memory and run time.
executor: slurm
jobs: 500
retries: 2 # Each retry asks for more memory and time.
latency-wait: 60
rerun-incomplete: true
# If your cluster has no defaults for these, fill them in:
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition
