"""The work that is timed, and how."""

import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

import percotrace as pt
from percotrace.generations.points import make_points
from percotrace.generations.simulation.keys import replicate_keys
from percotrace.generations.simulation.replicates import Simulator
from percotrace.networks.drawing import Drawn, draw

PI = np.arange(1, 21) / 20
TRACING = {"p_s": 0.8, "p_t": 0.6, "delta": 0.9}
NETWORKS = {
    "regular": pt.ConfigurationModel(pt.Regular(4)),
    "power_law": pt.ConfigurationModel(pt.PowerLaw(2.65, k_min=2)),
}


def seconds(work: Callable[..., object], *arguments: object) -> float:
    """The wall time of one call."""
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def peak_memory() -> float:
    """Of this process, in GB. On Linux, `getrusage` would count its parent's peak too."""
    if sys.platform == "darwin":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e9
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e9


def in_turns(rounds: int, *contestants: Callable[[int], ArrayLike]) -> np.ndarray:
    """Each one's medians. They take turns, so all meet the same load. The first round warms up."""
    return np.median([[each(seed) for each in contestants] for seed in range(rounds + 1)][1:], 0)


def timed_in_turns(rounds: int, *works: Callable[[], object]) -> np.ndarray:
    """The same for work that takes no seed, and does not time itself."""
    return in_turns(rounds, *(lambda _, work=work: seconds(work) for work in works))


def side_by_side(
    network: str, n: int, graphs: int, peer: Callable[[Drawn], float]
) -> tuple[float, float, float]:
    """Median seconds for one graph: to draw it, to simulate its 20 points, and for the peer.

    Every graph is new, so that the processor cannot learn its branches. The first warms up.
    """
    simulator = Simulator(make_points({"pi": PI, **TRACING}), n)

    def one_graph(number: int) -> tuple[float, float, float]:
        keys = replicate_keys(0, n, number)
        start = time.perf_counter()
        graph = draw(NETWORKS[network], n, keys.graph)
        return time.perf_counter() - start, seconds(simulator.run, graph, keys), peer(graph)

    return tuple(np.median([one_graph(number) for number in range(graphs + 1)][1:], axis=0))


def show(what: str, value: str, goal: str = "") -> None:
    """One line of the results."""
    print(f"  {what:<50}{value:<40}{goal and f'goal: {goal}'}".rstrip(), flush=True)
