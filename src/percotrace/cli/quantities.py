"""A command for each quantity, with the options that it declares."""

from pathlib import Path
from typing import Annotated, Any

import typer

from percotrace.base.errors import InputError
from percotrace.base.values import Choice, Flag
from percotrace.cli import options as o
from percotrace.cli.files import FILE_OPTIONS, file_options
from percotrace.cli.output import run_and_deliver
from percotrace.cli.plot import plot_options
from percotrace.cli.tools import base_layer
from percotrace.processes import LIMITS, PARAMETERS, QUANTITIES
from percotrace.sweeps.declarations import REPLICATES, SEED, N, Parameter, Quantity

Networks = Annotated[
    list[str],
    typer.Argument(
        metavar="NETWORK",
        help="A name such as community, regular or power_law, a network file, or a definition as "
        "in config: '{edges: {law: poisson, mean: 3}}'.",
    ),
]


def _option(name: str, kind: Any, metavar: str, words: str, hidden: bool = False) -> Any:
    dashed = name.replace("_", "-")
    spellings = (f"--{each}" for each in dict.fromkeys([dashed, name, dashed.lower()]))
    shown: dict[str, Any] = {} if kind is bool else {"metavar": metavar}
    return Annotated[kind | None, typer.Option(*spellings, help=words, hidden=hidden, **shown)]


def _axis(parameter: Parameter, hidden: bool = False) -> Any:
    if isinstance(parameter.kind, Flag):
        return _option(parameter.name, bool, "", parameter.help, hidden)
    names: Any = parameter.library.known if parameter.library else ()
    names = parameter.kind.names if isinstance(parameter.kind, Choice) else names
    words = parameter.help + (f" Choose from {', '.join(names)}." if names else "")
    words += "" if parameter.default is None else f" [default: {_plain(parameter.default)}]"
    return _option(parameter.name, list[str], "NAMES" if names else "VALUES", words, hidden)


def _plain(value: Any) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value)


def _options(quantity: Quantity) -> dict[str, Any]:
    """Those of other quantities are there but hidden, so that their error can give advice."""
    options: dict[str, Any] = {"network": Networks} if quantity.needs_network else {}
    options |= {axis.name: _axis(axis, axis.name in quantity.unlisted) for axis in quantity.axes}
    options |= {name: _axis(PARAMETERS[name], True) for name in PARAMETERS if name not in options}
    for name, key in LIMITS.items():
        options[name] = _option(name, str, "COUNT", key.help, hidden=key is not quantity.key)
    first, *others = (method.name for method in quantity.methods)
    words = f"{first} (the default), {', '.join(others)}."
    if any(method.simulated for method in quantity.methods[1:]):
        words += " What the default does not cover is simulated."
    options["method"] = _option("method", list[str], "NAMES", words, hidden=not others)
    if quantity.simulated:
        words = f"{REPLICATES.help} [default: {quantity.replicates}]"
        options["n"] = _axis(N, hidden=N.name in quantity.unlisted)
        options["replicates"] = _option("replicates", str, "COUNT", words)
        options["seed"] = _option("seed", str, "NUMBER", f"{SEED.help} [default: {SEED.default}]")
    if quantity.per_replicate:
        words = "Simulation: a row for each replicate, in place of their mean."
        options["per_replicate"] = _option("per_replicate", bool, "", words)
    if quantity.needs_network:
        options |= FILE_OPTIONS | {"configfile": o.ConfigFile}
    return options | {"output": o.Output, "cores": o.Cores} | plot_options(hidden=True)


def _command(quantity: Quantity) -> Any:
    @o.with_options(_options(quantity), required=("network",))
    def command(**given: Any) -> None:
        _run(quantity, given)

    command.__name__ = quantity.name
    example = f"percotrace {quantity.name.replace('_', '-')} {quantity.example}"
    command.__doc__ = f"{quantity.summary}\n\n{o.VALUES_HELP}\n\n\b\nExample:\n  {example}"
    return command


def _run(quantity: Quantity, given: dict[str, Any]) -> None:
    from percotrace.config.layers import read_layer
    from percotrace.config.request import sweep_of_request
    from percotrace.study.config import always_known, load_study

    arguments = {
        name: o.parse_values(name, value)
        if isinstance(value, list) and name not in ("network", *FILE_OPTIONS)
        else value
        for name, value in given.items()
    }
    defined = always_known()
    if given.get("configfile"):
        config = load_study([base_layer(), read_layer(given["configfile"])])
        defined = config.defined
        arguments["seed"] = given.get("seed") or config.seed
    if "network" in given:
        arguments["network"] = [_network(text, file_options(given)) for text in given["network"]]
    sweep = sweep_of_request(quantity.name, arguments, defined, o.flag)
    run_and_deliver(sweep, quantity.name, given)


def _network(text: str, file_options: dict[str, Any]) -> Any:
    from percotrace.config.yaml_file import parse_yaml

    if Path(text).is_file():
        return {"file": text, **file_options} if file_options else text
    if file_options:
        raise InputError(f"{text} is not a file, and {o.flag(next(iter(file_options)))} needs one.")
    return parse_yaml(text, "network") if text.startswith("{") else text


COMMANDS = tuple(map(_command, QUANTITIES.values()))
