"""The sections of a config, and what is said of a mistake in one."""

import re
from typing import Any

import pydantic

from percotrace.base.values import Problem, check_keys
from percotrace.processes import LIMITS, PARAMETERS

# Keys that are no misspelling, but belong elsewhere or nowhere.
MISPLACED = {
    "law": "A law goes under edges, triangles or households, as in {edges: {law: regular, k: 4}}.",
    "seed": "The seed goes at the top level of the file.",
    **dict.fromkeys(("n", "replicates", "per_replicate"), "It goes under the sweep's simulation."),
    **dict.fromkeys(PARAMETERS, "It goes under the sweep's grid."),
    **dict.fromkeys(
        (*LIMITS, "scenarios", "uncertain", "samples"), "It is a key of the sweep, beside its grid."
    ),
    "k": "It goes in a regular law, or under the sweep's grid.",
    **dict.fromkeys(
        ("exponent", "dispersion"), "It goes in a network's law, which may list values."
    ),
}


class Model(pydantic.BaseModel):
    """A section of a config. An unknown key is answered with the nearest known one."""

    model_config = pydantic.ConfigDict(extra="forbid", use_attribute_docstrings=True)

    @pydantic.model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        check_keys(given, cls.model_fields, MISPLACED)
        return {key: value for key, value in given.items() if value is not None}


def explain(error: pydantic.ValidationError | Problem) -> tuple[tuple[str, ...], str]:
    """The keys that lead to the first mistake, and what is wrong there."""
    if isinstance(error, Problem):
        return error.keys, str(error)
    first = error.errors()[0]
    # The members of a union are tagged <like this>, and are no keys of the user's.
    keys = tuple(str(key) for key in first["loc"] if not re.fullmatch(r"<\w+>|\[key]", str(key)))
    cause = first.get("ctx", {}).get("error")
    if cause is not None:
        return keys + getattr(cause, "keys", ()), str(cause)
    if first["type"] == "missing":
        return keys, "this key is missing. Add it."
    if first["type"] == "dict_type":
        return keys, "expected `name: definition` lines here."
    return keys, f"{first['msg']}."
