"""The study's own config. It is frozen in the package, out of reach of a user's edits."""

import logging
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from percotrace.base.values import Problem
from percotrace.config.layers import Config, Layer, load_config, located, read_layer
from percotrace.processes import QUANTITIES, process_of
from percotrace.study.figures.catalogue import DAYS_FIGURES, FIGURES
from percotrace.study.report import CLAIM_SWEEPS

FROZEN = Path(__file__).with_name("config.yaml")
# Configs that are older than the figures in days may use their names, so those give way.
RESERVED = {"claims", "report", "readme", *FIGURES} - set(DAYS_FIGURES)
LATER_SWEEPS = {sweep for entry in DAYS_FIGURES.values() for sweep in entry.reads}


@cache
def frozen_layer() -> Layer:
    """The config that ships with the package."""
    return Layer("the built-in config", read_layer(FROZEN).content)


@cache
def always_known() -> dict[str, Any]:
    """The definitions that need no config, by section."""
    return load_study([]).defined


def load_study(layers: Sequence[Layer]) -> Config:
    """The config of these layers, in which the built-in networks are always known."""
    frozen = frozen_layer()
    networks = Layer(frozen.name, {"networks": frozen.content["networks"]})
    config = load_config([networks, *layers, *_giving_way(layers)], frozen.content)
    for name, sweep in config.sweeps.items():
        with located(layers, "sweeps", name):
            # Some file systems ignore letter case.
            if name.casefold() in RESERVED:
                raise Problem("a built-in output has this name. Choose another.")
            own = frozen.content["sweeps"].get(name, {}).get("quantity", sweep.quantity.name)
            expected = QUANTITIES[own]
            mistaken = sweep.quantity is not expected and name not in LATER_SWEEPS
            if mistaken and process_of(expected) is process_of(sweep.quantity):
                problem = f"a built-in figure reads {own} from this sweep. Choose another name."
                raise Problem(problem, "quantity")
    return config


def _giving_way(layers: Sequence[Layer]) -> list[Layer]:
    """A file may have a network of its own called `community`, which need not suit our sweeps.

    The sweeps in days that use such a name are left out, unless that file mentions them too.
    """

    def named(section: str, layers: Sequence[Layer]) -> set[str]:
        parts = (layer.content.get(section) for layer in layers)
        return {name for part in parts if isinstance(part, dict) for name in part}

    frozen, base, later = frozen_layer().content["sweeps"], layers[:1], layers[1:]
    untouched = sorted(LATER_SWEEPS & named("sweeps", base) - named("sweeps", later))
    taken = {name: set(frozen[name]["networks"]) & named("networks", later) for name in untouched}
    if not (left_out := [name for name in untouched if taken[name]]):
        return []
    logging.getLogger("percotrace").info(
        "The built-in sweeps in days on %s are left out, since that network is redefined. To keep "
        "one, list it under sweeps, as in `%s: {}`.", min(taken[left_out[0]]), left_out[0],
    )  # fmt: skip
    return [Layer("", {"sweeps": dict.fromkeys(left_out)})]


class Contents(NamedTuple):
    """What a config's figures and report are made of."""

    figures: dict[str, list[str]]  # the built-in ones that it can draw, each with its sweeps
    shown: list[str]  # those that are built by default, and reported
    tested: list[str]  # the sweeps that claims are judged on. Without any, there are no claims.
    own: list[str]  # the user's sweeps
    reported: list[str]  # the sweeps that the report reads


def contents(config: Config) -> Contents:
    """A study without the paper's sweeps shows nothing of the paper, not even its diagrams."""
    frozen, taken = frozen_layer().content["sweeps"], set(map(str.casefold, config.sweeps))
    # A sweep is ours by its name and its quantity.
    ours = {
        name
        for name, sweep in config.sweeps.items()
        if frozen.get(name, {}).get("quantity") == sweep.quantity.name
    }
    figures = {
        name: [sweep for sweep in entry.reads if sweep in ours]
        for name, entry in FIGURES.items()
        if set(entry.sweeps) <= ours and name not in taken
    }
    tested = [name for name in CLAIM_SWEEPS if name in ours]
    shown = [name for name, sweeps in figures.items() if sweeps or tested]
    own = [name for name in config.sweeps if name not in ours]
    drawn = dict.fromkeys(sweep for sweeps in figures.values() for sweep in sweeps)
    return Contents(figures, shown, tested, own, [*drawn, *own])
