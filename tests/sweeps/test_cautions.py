import pytest

import percotrace as pt

MILD = {"p_s": 0.8, "p_t": 0.6, "delta": 0.9}
STRONG = {"p_s": 0.5, "p_t": 1, "timing": "immediate"}
CURVE = {"start": 0, "stop": 1, "num": 401}


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (
            lambda: pt.size("regular", pi=CURVE, **MILD | {"delta": 0.2}, method="published"),
            "Use method exact",
        ),
        (lambda: pt.size("power_law", pi=[0.9, 1], p_s=0.8, p_t=0.9, delta=0), "bistable"),
        (lambda: pt.effectiveness("regular_20", pi=0.9, **STRONG), "bistable"),
        (lambda: pt.threshold("regular_20", **STRONG), "bistable"),
        (lambda: pt.optimum("regular_20", **STRONG), "bistable"),
        (
            lambda: pt.size("regular", pi=1, **MILD, seed_fraction=1e-4, method="simulation"),
            "0.8 seeds",
        ),
        (lambda: pt.size("regular", pi=1, **MILD, replicates=5), "without method simulation"),
    ],
)
def test_a_doubtful_result_is_pointed_out_once(call, words, caplog):
    call()
    [message] = caplog.messages
    assert words in message


def test_an_ordinary_threshold_is_not(caplog):
    pt.effectiveness(["regular", "regular_triangles", "regular_20"], pi=CURVE, **MILD)
    pt.size("power_law", pi=CURVE, **MILD, method="published")
    pt.threshold("regular", p_s=CURVE, p_t=0.6, timing="immediate")
    assert not caplog.messages
