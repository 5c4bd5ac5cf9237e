"""`python -m benchmarks [SECTION…]` runs the named sections, or all of them."""

import os
import sys


def main() -> None:
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ[variable] = "1"
    from benchmarks import days_simulator, days_theory, pipeline, simulator, solvers

    sections = (
        simulator.against_peers,
        simulator.scaling,
        simulator.p_s_against_pi,
        simulator.drawing_households,
        days_simulator.days_against_peers,
        days_simulator.days_scaling,
        days_simulator.days_in_practice,
        solvers.curve_against_marks,
        solvers.against_eon,
        days_theory.days_against_simulation,
        days_theory.days_maps,
        pipeline.two_cores,
        pipeline.whole_paper,
    )
    for section in sections:
        if section.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            print(f"{section.__name__}: {section.__doc__}", flush=True)
            section()


if __name__ == "__main__":
    main()
