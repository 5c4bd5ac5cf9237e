"""The networks and diseases of the reference tables, and ways to write a law."""

import percotrace as pt


def gamma(mean, sd):
    return {"law": "gamma", "mean": mean, "sd": sd}


def exponential(mean):
    return {"law": "exponential", "mean": mean}


def disease(generation_time, incubation, recovery):
    return {"generation_time": generation_time, "incubation": incubation, "recovery": recovery}


def following(onset_to_transmission, incubation, recovery):
    laws = {"incubation": incubation, "recovery": recovery}
    return laws | {"onset_to_transmission": onset_to_transmission}


NETWORKS = {
    "regular": pt.Regular(4),
    "poisson": pt.Poisson(10),
    "spread": pt.NegativeBinomial(8, 0.5),
}
DISEASES = {
    "covid19": "covid19",
    "influenza": "influenza",
    "slow": disease(gamma(8, 4), gamma(4, 2), gamma(16, 3)),
}
# One person in 101 is a hub.
BISTABLE = {
    "network": pt.Table([3, 100], [100, 1]),
    "disease": "covid19",
    "pi": 1,
    "reporting": 0.1,
    "coverage": 1,
    "trace_delay": 1,
    "recursive": True,
}
