"""What the simulator's tests share."""

from contextlib import contextmanager
from unittest.mock import patch

import numpy as np

import percotrace as pt
from percotrace.days.definitions import KNOWN
from percotrace.days.diseases import build_disease
from percotrace.days.simulation import results
from percotrace.days.simulation.clock import LONGEST
from percotrace.networks.graph import Graph

COVID = build_disease(KNOWN["covid19"])


def disease(generation_time, incubation, recovery):
    return {"generation_time": generation_time, "incubation": incubation, "recovery": recovery}


def gamma(mean, sd):
    return {"law": "gamma", "mean": mean, "sd": sd}


def exponential(mean):
    return {"law": "exponential", "mean": mean}


def random_graph(n, edges, seed=0):
    """A simple graph with weights."""
    random = np.random.default_rng(seed)
    pairs = np.unique(np.sort(random.integers(n, size=(edges, 2)), axis=1), axis=0)
    pairs = pairs[pairs[:, 0] != pairs[:, 1]].astype(np.uint32)
    return Graph(n, pairs, weights=random.exponential(size=len(pairs)))


def model(edges=None, triangles=None):
    return pt.ConfigurationModel(edges, triangles)


# Ways to make the compiled process break one of its rules.
FAULTS = {
    "nobody recovers": lambda rules: {"recovery": np.full_like(rules.recovery, LONGEST)},
    "every contact transmits": lambda rules: {"pi": 1.0, "weighted": False},
    "weights are ignored": lambda rules: {"weighted": False},
    "reports come at once": lambda rules: {"report_delay": 0},
    "notices come at once": lambda rules: {"trace_delay": 0},
    "apps are as slow as hands": lambda rules: {"app_delay": rules.trace_delay},
    "directions are swapped": lambda rules: {"forward": rules.backward, "backward": rules.forward},
    "no recursion": lambda rules: {"recursive": False},
    "no quarantine": lambda rules: {"quarantine": 0},
    "no capacity": lambda rules: {"daily_capacity": -1},
}


@contextmanager
def broken(fault):
    """The public functions run with one of `FAULTS`."""
    right = results.make_rules

    def wrong(*arguments):
        rules = right(*arguments)
        return rules._replace(**FAULTS[fault](rules))

    with patch.object(results, "make_rules", wrong):
        yield
