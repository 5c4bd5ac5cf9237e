"""A network's definition in words, from a table's provenance."""

from collections.abc import Mapping
from typing import Any

PARTS = {
    "edges": "a person's number of edges",
    "triangles": "a person's number of triangles",
    "households": "the size of a household",
}
WORDS = {"k_min": "least value", "k_max": "greatest value", "sha256": "SHA-256"}


def _value(given: Any) -> str:
    if isinstance(given, Mapping):
        if {"start", "stop"} <= set(given):
            return f"from {given['start']:g} to {given['stop']:g}"
        return f"({_listed(given)})"
    if isinstance(given, list):
        return ", ".join(map(_value, given))
    return f"{given:g}" if isinstance(given, float) else str(given)


def _listed(keys: Mapping[str, Any], separator: str = ", ") -> str:
    return separator.join(
        f"{WORDS.get(name, name)} {_value(value)}"
        for name, value in keys.items()
        if value is not None and value is not False
    )


def _law(law: Mapping[str, Any]) -> str:
    keys = dict(law)
    name, times = keys.pop("law", "table"), _value(keys.pop("times", 1))
    if name == "regular" and times == "1":
        return f"is {_value(keys['k'])}"
    words = f"a {name.removesuffix('_law').replace('_', ' ')} law with {_listed(keys, ' and ')}"
    return f"follows {words}" if times == "1" else f"is {times} times a draw from {words}"


def definition(network: Mapping[str, Any]) -> str:
    """Such as "a person's number of edges is 4"."""
    laws = [f"{words} {_law(network[part])}" for part, words in PARTS.items() if network.get(part)]
    rest = {name: value for name, value in network.items() if name not in PARTS}
    if (share := rest.pop("in_triangles", None)) is not None:
        laws.append(f"the share of their pairs that form triangles is {_value(share)}")
    return "; ".join(filter(None, (*laws, _listed(rest))))
