"""The page that `help` shows for a quantity's function, made from its declaration."""

import inspect
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from percotrace.base.values import Choice
from percotrace.sweeps.declarations import REPLICATES, SAMPLES, SEED, N, Parameter, Quantity

WIDTH = 76
_WORDS = {
    "network": "A name such as 'community', a law, a mapping as in config, a graph, a file's "
    "path, or a list of these.",
    "per_replicate": "A row for each simulated replicate, in place of their mean.",
    "scenarios": "Names, each with axes that are laid over the others.",
    "uncertain": "For each axis that is not known, a law or a scipy.stats distribution.",
    "cores": "The threads to use. They change no result.",
}


class _Brief(inspect.Signature):
    """It has every parameter, but as text it names only the required ones."""

    def format(self, **layout: Any) -> str:
        required = [each for each in self.parameters.values() if each.default is each.empty]
        keywords = [each.name for each in required if each.kind is each.KEYWORD_ONLY]
        first = [each.name for each in required if each.name not in keywords]
        return f"({', '.join([*first, '*', *keywords, '...'])})"

    def __str__(self) -> str:
        return self.format()


def document(function: Callable, quantity: Quantity) -> None:
    """Shorten the signature, and add the arguments to the docstring."""
    own = inspect.signature(function).parameters
    parameters = [each.replace(annotation=each.empty) for each in own.values()]
    function.__signature__ = _Brief(parameters)  # type: ignore[attr-defined]
    arguments = "\n".join(["Args:", *_indented(_arguments(quantity, own))])
    groups = [
        f"{group}: {', '.join(each.name for each in members)}"
        for group, members in quantity.groups.items()
        if group
    ]
    heading = f"More axes, which `percotrace {quantity.name} --help` explains:"
    more = ["\n".join([heading, *_indented(groups)])] if groups else []
    several = "An axis takes one value, a list, or a range: dict(start=0, stop=1, num=21)."
    function.__doc__ = "\n\n".join([inspect.getdoc(function) or "", several, arguments, *more])


def _arguments(quantity: Quantity, own: Mapping[str, inspect.Parameter]) -> Iterator[str]:
    declared = [*quantity.groups[""], N, REPLICATES, SAMPLES, SEED]
    words = _WORDS | {each.name: _explained(each, own.get(each.name)) for each in declared}
    if len(names := [method.name for method in quantity.methods]) > 1:
        words["method"] = f"{', '.join(names)}, or a list. The default is {names[0]}."
    if quantity.key and quantity.key.limit:
        words[quantity.key.limit] = quantity.key.help
    return (f"{name}: {words[name]}" for name in own if name in words.keys() - quantity.unlisted)


def _explained(parameter: Parameter, argument: inspect.Parameter | None) -> str:
    words = parameter.help
    if library := parameter.library:
        words += f" One of {', '.join(library.known)}, or a mapping as in config."
    elif isinstance(parameter.kind, Choice):
        words += f" One of {', '.join(parameter.kind.names)}."
    default = parameter.default
    if default is None and argument and argument.default is not argument.empty:
        default = argument.default
    return words if default is None else f"{words} Default: {str(default).removesuffix('.0')}."


def _indented(entries: Iterable[str]) -> Iterator[str]:
    for entry in entries:
        yield textwrap.fill(entry, WIDTH, initial_indent=" " * 4, subsequent_indent=" " * 8)
