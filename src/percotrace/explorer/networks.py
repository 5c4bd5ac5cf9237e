"""The networks that the page offers: named ones, laws, and the files that the command named."""

import json
import logging
from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from percotrace.config.networks import given_networks
from percotrace.explorer.messages import listening
from percotrace.networks.graph import Graph
from percotrace.study.config import always_known, frozen_layer
from percotrace.sweeps.networks import Description, build, count_networks, data_sections, expand

# Each law's parameters, at the values with which the page starts.
LAWS: dict[str, dict[str, float]] = {
    "poisson": {"mean": 13},
    "negative_binomial": {"mean": 13, "dispersion": 2},
    "regular": {"k": 13},
    "power_law": {"exponent": 2.5, "k_min": 2, "k_max": 200},
}
LAW, FILE = "law:", "file:"  # how the choice of a network starts


class Network(NamedTuple):
    """The chosen network."""

    name: str
    source: Any  # as a sweep holds it
    written: Description | None = None  # as config defines it, unless it is always known
    people: int | None = None  # of a given graph
    notes: tuple[logging.LogRecord, ...] = ()  # on how its file was read


def choices(files: Mapping[str, Description]) -> dict[str, dict[str, str]]:
    """By group, each choice with its words."""
    known = [name for name, each in always_known()["networks"].items() if count_networks(each) == 1]
    groups = {
        "Your files": {FILE + name: name for name in files},
        "Built in": {name: name for name in sorted(known)},
        "A law of your own": {LAW + law: law.replace("_", " ") + "…" for law in LAWS},
    }
    return {title: group for title, group in groups.items() if group}


def keys_of(choice: str) -> list[str]:
    """The controls that belong to this choice of a network."""
    if choice.startswith(LAW):
        return list(LAWS[choice.removeprefix(LAW)])
    return ["weighted"] if choice.startswith(FILE) else ["k_max"] * bool(_unlimited(choice))


def _unlimited(name: str) -> Description:
    """The laws of a named network whose hubs make R0 infinite, until they have a largest degree."""
    laws = frozen_layer().content["networks"][name]
    return {
        branch: law
        for branch, law in laws.items()
        if isinstance(law, dict) and float(law.get("exponent", "inf")) <= 3 and "k_max" not in law
    }


def chosen(settings: Mapping[str, Any], files: Mapping[str, Description]) -> Network:
    """A file is only ever one of those that the command named."""
    choice = settings["network"]
    if choice.startswith(FILE):
        return described(files[choice.removeprefix(FILE)])._replace(name=choice.removeprefix(FILE))
    own = {key: settings[key] for key in keys_of(choice)}
    if choice.startswith(LAW):
        return described({"edges": {"law": choice.removeprefix(LAW), **own}})
    if own:
        cut = {branch: law | own for branch, law in _unlimited(choice).items()}
        return described(cut)._replace(name=f"{choice}_up_to_{own['k_max']:g}")
    return Network(choice, always_known()["networks"][choice])


def described(written: Description) -> Network:
    [(name, source)] = given_networks(written, {}).items()
    read = _read(json.dumps(source)) if data_sections(source) else ()
    return Network(name, source, written, *read)


@cache
def _read(source: str) -> tuple[int | None, tuple[logging.LogRecord, ...]]:
    """The source holds the file's digest, so an edited file is read again."""
    with listening() as notes:
        [(_, _, single)] = expand({"": json.loads(source)})
        network = build(single)
    for note in notes:  # The terminal shows them whole, with the flags that they advise.
        logging.getLogger("percotrace").handle(note)
    return network.vertices if isinstance(network, Graph) else None, tuple(notes)
