"""The simulator against SciPy and EoN, and as graphs grow."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

import percotrace as pt
from benchmarks.common import (
    NETWORKS,
    PI,
    TRACING,
    in_turns,
    peak_memory,
    seconds,
    show,
    side_by_side,
    timed_in_turns,
)
from percotrace.generations.simulation.keys import replicate_keys
from percotrace.networks.configuration import household_moments
from percotrace.networks.drawing import Drawn, draw


def _scipy_seconds(graph: Drawn) -> float:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    n = len(graph.room)
    u, v = np.ascontiguousarray(graph.edges.T, dtype=np.int32)

    def percolate() -> None:
        draws = np.random.default_rng(0).random(len(u))
        for pi in PI:
            is_open = draws < pi
            matrix = csr_array((np.ones(is_open.sum()), (u[is_open], v[is_open])), shape=(n, n))
            np.bincount(connected_components(matrix, directed=False)[1]).max()

    return seconds(percolate)


def eon_seconds(graph: Drawn) -> float:
    """EoN's time for one outbreak at each of the 20 values of π."""
    import EoN
    import networkx

    contacts = networkx.empty_graph(len(graph.room))
    contacts.add_edges_from(graph.edges.tolist())
    return seconds(lambda: [EoN.basic_discrete_SIR(contacts, pi, rho=0.005) for pi in PI])


def against_peers() -> None:
    """20 values of π on one graph. Drawing the graph counts on neither side."""
    contests = (
        ("SciPy", _scipy_seconds, 10_000, 40, 5),
        ("SciPy", _scipy_seconds, 1_000_000, 3, 3),
        ("EoN", eon_seconds, 10_000, 7, 100),
    )
    for name, peer, n, graphs, goal in contests:
        for network in NETWORKS:
            _, ours, theirs = side_by_side(network, n, graphs, peer)
            value = f"{theirs / ours:.1f}× ({ours * 1e3:,.1f} ms against {theirs * 1e3:,.0f} ms)"
            show(f"{name}, n = {n:,}, {network}", value, f"{goal}×")


def p_s_against_pi() -> None:
    """20 values of p_s against 20 of π, on the regular network."""
    for n, replicates in ((10_000, 100), (300_000, 4)):
        size = partial(pt.size, "regular", method="simulation", n=n, replicates=replicates)
        by_pi, by_p_s = timed_in_turns(
            5, partial(size, **TRACING, pi=PI), partial(size, **TRACING | {"p_s": PI}, pi=0.8)
        )
        show(f"n = {n:,}", f"{by_p_s / by_pi:.1f}× ({by_p_s:.2f} s against {by_pi:.2f} s)")


def drawing_households() -> None:
    """The `town`, against a configuration model with as many edges."""
    sizes = pt.Table({1: 28, 2: 35, 3: 15, 4: 13, 5: 9})
    town = pt.ConfigurationModel(pt.NegativeBinomial(11, 2), households=sizes)
    plain = pt.ConfigurationModel(pt.NegativeBinomial(11 + household_moments(town)[0], 2))

    def drawing(model: pt.ConfigurationModel, n: int, replicate: int) -> float:
        return seconds(draw, model, n, replicate_keys(0, n, replicate).graph)

    for n, graphs in ((10_000, 40), (1_000_000, 5)):
        ours, theirs = in_turns(graphs, partial(drawing, town, n), partial(drawing, plain, n))
        value = f"{ours / theirs:.2f} ({ours * 1e3:,.1f} ms against {theirs * 1e3:,.1f} ms)"
        show(f"drawing town / no households, n = {n:,}", value, "under 2")


def _alone(network: str, n: int, graphs: int) -> tuple[float, float, float]:
    drawing, simulating, _ = side_by_side(network, n, graphs, lambda graph: 0.0)
    return drawing, simulating, peak_memory()


def scaling() -> None:
    """Larger graphs, each size in a process of its own."""
    context = multiprocessing.get_context("spawn")
    for network in NETWORKS:
        found = {}
        for n, graphs in ((10**4, 40), (10**6, 7), (10**7, 3)):
            with ProcessPoolExecutor(1, context) as process:
                found[n] = process.submit(_alone, network, n, graphs).result()
        shares = ", ".join(
            f"{drawing / simulating:.2f}" for drawing, simulating, _ in found.values()
        )
        show(f"drawing / simulating at 10⁴, 10⁶, 10⁷, {network}", shares, "under 1")
        growth = found[10**7][1] / found[10**6][1] / 10
        show(f"time per edge, 10⁷ / 10⁶, {network}", f"{growth:.2f}×", "under 2×")
        show(f"peak memory at 10⁷, {network}", f"{found[10**7][2]:.2f} GB", "under 2 GB")
