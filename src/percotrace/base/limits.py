"""How large a request may be. Each is checked before anything of that size is allocated."""

MAX_ROWS = 5_000_000
MAX_N = 50_000_000
MAX_REPLICATES = 1_000_000
MAX_SAMPLES = 1_000_000
MAX_SCENARIOS = 10_000
# With MAX_N, this keeps the sum of squared counts of a row within 64 bits.
MAX_VERTICES_PER_ROW = 10**11
MAX_EDGES = 250_000_000
MAX_DEGREE = 1_000_000_000
MAX_GENERATIONS = 10_000
MAX_DAYS = 10_000  # of a course
MAX_DURATION = 1000  # days: a delay, a quarantine, or the mean or sd of a law
MAX_CORES = 1024
MAX_NETWORKS = 10_000
MAX_BLOCKS = 100_000  # combinations of network, method and n
# Below this the first steps of the exact recursion drown in rounding error.
MIN_SEED_FRACTION = 1e-9
