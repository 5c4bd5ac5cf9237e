import threading
import time

import numpy as np

from percotrace.generations.simulation.keys import replicate_keys
from percotrace.generations.simulation.replicates import Simulator
from percotrace.networks.drawing import draw
from tests.common import NETWORKS, at


def test_no_outbreak_starts_once_another_thread_says_stop():
    """All these points on one graph are one call of the kernel, and would take minutes."""
    n, stop = 100_000, np.zeros(1, np.uint8)
    keys = replicate_keys(0, n, 0)
    graph = draw(NETWORKS["regular"], n, keys.graph)
    setting = {"pi": 0.9, "p_s": 0.9, "p_t": 0.5, "seed_fraction": 0.01}
    Simulator(at(**setting, delta=1), n).run(graph, keys)  # compiles
    simulator = Simulator(at(**setting, delta=np.linspace(0, 1, 50_000)), n, stop=stop)
    found = []
    worker = threading.Thread(target=lambda: found.extend(simulator.run(graph, keys)), daemon=True)
    worker.start()
    time.sleep(0.2)
    stop[0] = 1
    worker.join(30)
    assert found
