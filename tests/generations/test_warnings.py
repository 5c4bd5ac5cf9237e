import pytest

import percotrace as pt

MILD = {"p_s": 0.8, "p_t": 0.6, "delta": 0.9}
CURVE = {"start": 0, "stop": 1, "num": 401}


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (
            lambda: pt.size("regular", pi=CURVE, **MILD | {"delta": 0.2}, method="published"),
            "Use method exact",
        ),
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
