"""The simulator in days against EoN and epiworld, and as graphs grow."""

import multiprocessing
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import percotrace as pt
from benchmarks.common import NETWORKS, in_turns, peak_memory, seconds, show
from percotrace.base.streams import stream_keys
from percotrace.networks.drawing import GraphKeys, draw
from percotrace.networks.graph import Graph

SEEDS = 0.001
RATE_ONE = {"law": "exponential", "mean": 1}
MARKOV = {"disease": {"generation_time": RATE_ONE, "incubation": 1, "recovery": RATE_ONE}, "pi": 1}
TRACED = {
    "disease": "covid19",
    "pi": 0.8,
    "reporting": 0.5,
    "report_delay": 1,
    "coverage": 0.5,
    "trace_delay": 2,
}
DYING = TRACED | {"pi": 0.35}  # R0 is 1.05, and an outbreak has about 7 cases.

BEST_CASE = {
    "disease": {
        "onset_to_transmission": {"law": "skew_normal", "location": 0, "scale": 2, "shape": 1.95},
        "incubation": {"law": "weibull", "mean": 5.8, "sd": 2.6},
        "recovery": {"law": "gamma", "mean": 16, "sd": 2},
    },
    "R0": 2.5, "reporting": 0.6, "report_delay": 2, "coverage": 0.8, "trace_delay": 1,
    "recursive": True, "app_share": 0.5, "app_delay": 0.5, "quarantine": 4,
}  # fmt: skip
IN_PRACTICE = BEST_CASE | {
    "asymptomatic": 0.3, "asymptomatic_infectiousness": 0.4, "superspreading_k": 1, "immune": 0.1,
    "report_delay_sd": 2, "window": 3, "adherence": 0.85, "leak": 0.15, "test": "pcr_covid19",
    "test_day": 1, "test_delay": 0.5, "monitoring": True,
}  # fmt: skip

Timed = Callable[[int], tuple[float, float]]  # from a seed to seconds and the share infected


def _regular_graph(n: int) -> Graph:
    return _simple_graph(NETWORKS["regular"], n)


def _simple_graph(model: pt.ConfigurationModel, n: int) -> Graph:
    """Without the few loops and repeats that it drew."""
    edges = draw(model, n, GraphKeys(*stream_keys(0, n, 0, GraphKeys._fields))).edges
    low, high = np.minimum(*edges.T), np.maximum(*edges.T)
    pairs = np.sort((low.astype(np.uint64) << 32 | high)[low != high])
    pairs = pairs[np.append(True, pairs[1:] != pairs[:-1])]
    return Graph(n, np.stack([pairs >> 32, pairs], axis=1, dtype=np.uint32, casting="unsafe"))


def _ours(graph: Graph, work: dict, replicates: int, seeds: float = SEEDS) -> Timed:
    def timed(seed: int) -> tuple[float, float]:
        tables = []
        arguments = {"method": "simulation", "replicates": replicates, "seed": seed, **work}
        time = seconds(lambda: tables.append(pt.epidemic(graph, seed_fraction=seeds, **arguments)))
        return time / replicates, tables[0].infected.iloc[-1]

    return timed


def _eon(graph: Graph) -> Timed:
    import EoN
    import networkx

    contacts = networkx.empty_graph(graph.vertices)
    contacts.add_edges_from(graph.edges.tolist())

    def timed(seed: int) -> tuple[float, float]:
        runs = []
        time = seconds(lambda: runs.append(EoN.fast_SIR(contacts, 1, 1, rho=SEEDS)))
        return time, runs[0][-1][-1] / graph.vertices

    return timed


def _epiworld(graph: Graph) -> Timed:
    from epiworldpy.epimodels import ModelSEIRNetworkQuarantine

    model = ModelSEIRNetworkQuarantine(
        "covid19", SEEDS, transmission_rate=0.55, avg_incubation_days=3, recovery_rate=1 / 7,
        hospitalization_rate=0, hospitalization_period=1, days_undetected=5, quarantine_period=14,
        quarantine_willingness=1, isolation_willingness=0.5, isolation_period=14,
        contact_tracing_success_rate=0.5,
    )  # fmt: skip
    model.agents_from_edgelist(*graph.edges.T.tolist(), graph.vertices, False)
    model.verbose_off()

    def timed(seed: int) -> tuple[float, float]:
        # By day 100 its epidemic is all but over.
        time, today = seconds(model.run, 100, seed), model.get_db().get_today_total()
        spared = np.char.endswith(today["states"]["values"], "Susceptible")
        return time, 1 - today["counts"][spared].sum() / graph.vertices

    return timed


def days_against_peers() -> None:
    """One epidemic on a 4-regular graph of 100,000. Drawing the graph counts on neither side."""
    graph = _regular_graph(100_000)
    markov, traced, eon, epiworld = in_turns(
        7, _ours(graph, MARKOV, 50), _ours(graph, TRACED, 50), _eon(graph), _epiworld(graph)
    )
    for what, (ours, size), (theirs, their_size), goal in (
        ("Markov SIR, EoN", markov, eon, "150×, then 300×"),
        ("covid19 with tracing, the same run of EoN", traced, eon, "100×, then 200×"),
        ("covid19 with tracing, epiworld", traced, epiworld, "30×, then 60×"),
    ):
        show(what, f"{theirs / ours:.0f}× ({ours * 1e3:.1f} ms against {theirs:.2f} s)", goal)
        show("  shares infected", f"{size:.3f} against {their_size:.3f}")


def _memory_in_practice(network: str, transmission: dict) -> float:
    work = IN_PRACTICE | transmission
    pt.outcome(network, **work, n=10**7, seed_fraction=0.01, method="simulation", replicates=1)
    return peak_memory()


def days_in_practice() -> None:
    """Nearly every axis of practice against none, for each case, and memory for ten million."""
    n = 30_000
    graph = _simple_graph(pt.ConfigurationModel(pt.NegativeBinomial(13, 2)), n)
    (best, best_size), (real, real_size) = in_turns(
        7, *(_ours(graph, work, 60, seeds=0.01) for work in (BEST_CASE, IN_PRACTICE))
    )
    best, real = best / best_size / n, real / real_size / n
    value = f"{real / best:.2f}× ({real * 1e9:.0f} ns against {best * 1e9:.0f} ns)"
    show("time per case, in practice / best case", value, "under 2×")
    for network, transmission in (("regular", {"R0": None, "pi": 0.99}), ("community", {})):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            peak = process.submit(_memory_in_practice, network, transmission).result()
        show(f"peak memory at 10⁷, in practice, {network}", f"{peak:.2f} GB", "under 2 GB")


def _dying(graph: Graph) -> Timed:
    def timed(seed: int) -> tuple[float, float]:
        return seconds(lambda: pt.containment(graph, replicates=10_000, seed=seed, **DYING)), 0

    return timed


def _growth(work: dict) -> tuple[float, float, float]:
    """Seconds for each case at n = 10⁶ and at 10⁷, and the peak memory in GB."""
    sizes = np.array([10**6, 10**7])
    times, shares = in_turns(
        3, *(_ours(_regular_graph(int(n)), work, 2 * 10**7 // n) for n in sizes)
    ).T
    return *(times / (shares * sizes)), peak_memory()


def days_scaling() -> None:
    """Larger graphs. The largest have a process of their own."""
    (small, _), (large, _) = in_turns(21, *(_dying(_regular_graph(n)) for n in (10**4, 10**6)))
    value = f"{large / small:.2f}× ({large * 1e3:.0f} ms against {small * 1e3:.0f} ms)"
    show("10,000 outbreaks that die out, 10⁶ / 10⁴", value, "under 3×, then 1.5×")
    for name, work in (("Markov SIR", MARKOV), ("covid19 with tracing", TRACED)):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            small, large, peak = process.submit(_growth, work).result()
        value = f"{large / small:.2f}× ({large * 1e9:.0f} ns against {small * 1e9:.0f} ns)"
        show(f"time per case, 10⁷ / 10⁶, {name}", value, "under 1.5×, then 1.2×")
        show(f"peak memory at 10⁷, {name}", f"{peak:.2f} GB", "under 2 GB")
