"""Networks as config describes them, and as a function or a command is given them."""

import copy
import dataclasses
import logging
import os
import re
from collections.abc import Iterable, Mapping, Set
from numbers import Real
from pathlib import Path
from typing import Any, TypeGuard

import pydantic

from percotrace.base import limits
from percotrace.base.errors import InputError, suggest
from percotrace.base.fingerprint import file_digest
from percotrace.base.values import Problem
from percotrace.config.fields import explain
from percotrace.config.network_models import NetworkModel
from percotrace.networks.configuration import WITH_LAWS, ConfigurationModel
from percotrace.networks.from_scipy import is_distribution, to_law
from percotrace.networks.graph import Graph
from percotrace.networks.laws import Law
from percotrace.sweeps.networks import (
    LAWS,
    PARAMETERS,
    Description,
    Source,
    build,
    count_networks,
    data_sections,
    expand,
    has_households,
)

EXAMPLES = {
    "regular": "k: 4",
    "poisson": "mean: 10",
    "negative_binomial": "mean: 10, dispersion: 0.5",
    "power_law": "exponent: 2.5, k_min: 2",
    "table": "file: degrees.csv",
}


def locate_files(written: object, folder: Path) -> None:
    """Make the paths in a network, as it is written, start at `folder`."""

    def located(file: object) -> object:
        if not isinstance(file, str):
            return file
        path = folder / os.path.expanduser(file)  # noqa: PTH111
        # After a symbolic link, `..` is not the folder that the text of the path suggests.
        return str(Path(os.path.realpath(path.parent)) / path.name)

    for section in data_sections(written):
        section["file"] = located(section["file"])
    if isinstance(written, dict) and isinstance(written.get("file"), list):
        written["file"] = list(map(located, written["file"]))


def resolve_network(model: NetworkModel) -> Description:
    """Check each network that needs no file, and add the digest of each file."""
    description = copy.deepcopy(model.model_dump(exclude_none=True))
    if isinstance(files := description.get("file"), list):
        description["file"] = [
            {"file": file, "name": name} for file, name in zip(files, _names(files), strict=True)
        ]
    if (count := count_networks(description)) > limits.MAX_NETWORKS:
        raise Problem(f"the lists make {count:,} networks. The limit is {limits.MAX_NETWORKS:,}.")
    for section in data_sections(description):
        try:
            section["sha256"] = file_digest(Path(section["file"]))
        except InputError as error:
            raise Problem(str(error)) from None
    if not data_sections(description):
        for _, _, single in expand({"": description}):
            try:
                build(single)
            except InputError as error:
                keys, message = str(error).split(": ", 1)
                raise Problem(message, *keys.split(".")) from None
    return description


def _names(files: list[str]) -> list[str]:
    """The files' names, with as many of their folders as it takes to tell them apart."""
    paths = [Path(file).absolute().parts for file in files]
    for depth in range(1, max(map(len, paths)) + 1):
        if len(set(names := ["/".join(parts[-depth:]) for parts in paths])) == len(files):
            return names
    raise Problem("one file is listed twice. Keep one.", "file")


def given_networks(given: Any, known: Mapping[str, Source]) -> dict[str, Source]:
    """One network, a list of them, or a mapping from names to them."""
    if _is_mapping(given) and not _is_definition(given):
        if given and all(isinstance(each, Real) for each in given.values()):
            raise InputError("A mapping to numbers is not a network. For degrees, use Table.")
        return {str(name): _network(each, known)[1] for name, each in given.items()}
    networks: dict[str, Source] = {}
    for network in given if _lists_networks(given) else [given]:
        name, source = _network(network, known)
        # Two networks of one name must still be told apart in the table.
        networks[f"{name}_{len(networks) + 1}" if name in networks else name] = source
    return networks


def _is_mapping(given: object) -> TypeGuard[Mapping[Any, Any]]:
    """networkx's G.edges maps each edge to its data, but is meant as a set of pairs."""
    return isinstance(given, Mapping) and not isinstance(given, Set)


def _lists_networks(given: object) -> bool:
    """Whether this is a list of networks, and not one list of pairs or of numbers."""
    if not isinstance(given, list | tuple) or not given:
        return isinstance(given, list | tuple)
    first = given[0]
    is_row = isinstance(first, list | tuple) or getattr(first, "ndim", None) == 1
    # A pair may hold tuples as ids, so lists of pairs among networks must themselves be lists.
    is_network = isinstance(first, list) and all(isinstance(each, list | tuple) for each in first)
    return is_network or not (is_row or isinstance(first, Real))


def _is_definition(given: Mapping[Any, Any]) -> bool:
    """Whether a mapping describes one network, even with a misspelt key, and does not name many."""
    has_law = any(isinstance(each, Mapping) and "law" in each for each in (given, *given.values()))
    # These are likely names for networks too, and mean nothing without a file.
    keys = set(NetworkModel.model_fields) - {"diary", "participants", "missing", "keep"}
    keys -= {"households", "in_triangles", "shuffle", "home_column"}
    return has_law or bool(set(given) & keys)


def _network(network: object, known: Mapping[str, Source]) -> tuple[str, Source]:
    if isinstance(network, str) and network in known and not _file_comes_first(network, known):
        return network, known[network]
    if isinstance(network, str | os.PathLike):
        if not Path(network).is_file():
            raise Problem(_not_found(str(network), known), "network")
        network = {"file": os.fspath(network)}
    if _is_mapping(network):
        description = _described(network)
        return _title(description), description
    if is_distribution(network):
        network = to_law(network)
    if isinstance(network, Law):
        network = ConfigurationModel(network)
    if isinstance(network, ConfigurationModel):
        laws = {name: _as_written(law) for name in WITH_LAWS if (law := getattr(network, name))}
        others = {"joint": network.joint, "in_triangles": network.in_triangles}
        return _title(laws | {key: [each] for key, each in others.items() if each}), network
    if not isinstance(network, Graph):
        from percotrace.readers.network import read_network

        network = read_network(network)
    return "shuffled " * network.shuffle + network.name, network


def _file_comes_first(name: str, known: Mapping[str, Source]) -> bool:
    """Programs that read a file called `town` are older than the network of that name."""
    if name != "town" or not has_households(known[name]) or not Path(name).is_file():
        return False
    logging.getLogger("percotrace").info("town is read as the file here, not as the named network.")
    return True


def _not_found(text: str, known: Mapping[str, Source]) -> str:
    if (law := text.casefold().replace("-", "_")) in EXAMPLES and law not in known:
        form = f"{{edges: {{law: {law}, {EXAMPLES[law]}}}}}"
        return f"{text} is a law, and needs its parameters. Write '{form}'."
    advice = suggest(text, known)
    if re.fullmatch(r"[\d.]+", text):
        advice = "Join an option's values with commas, as in 0.5,0.6."
    elif "," in text:
        advice = "Give several networks one by one, without commas."
    return f"{text} is neither a known network nor a file. {advice}"


def _described(description: Mapping[str, Any]) -> Description:
    try:
        return resolve_network(NetworkModel.model_validate(description))
    except (pydantic.ValidationError, Problem) as error:
        keys, message = explain(error)
    raise Problem(message, "network", *keys)


def _as_written(law: Law) -> Description:
    """A law made in Python, as far as config would name it."""
    name = next((name for name, kind in LAWS.items() if type(law) is kind), "table")
    fields = (field for field in dataclasses.fields(law) if field.name in PARAMETERS)
    values = {field: getattr(law, field.name) for field in fields}
    return {"law": name} | {f.name: [value] for f, value in values.items() if value != f.default}


def _title(description: Description) -> str:
    """What a network is, such as `poisson(mean=3)`. What varies has a column instead."""
    if "file" in description:
        files = [Path(section["file"]).name for section in data_sections(description)]
        name = files[0] if len(files) == 1 else f"{len(files)} files"
        return "shuffled " * description.get("shuffle", False) + name
    titles = ["joint table"] * ("joint" in description)
    for name in (each for each in WITH_LAWS if each in description):
        law = description[name]
        words = _fixed(law, PARAMETERS) + ([Path(law["file"]).name] if "file" in law else [])
        title = f"{law['law']}({', '.join(words)})" if words else law["law"]
        titles.append(title if name == "edges" else f"{name} {title}")
    return ", ".join([" + ".join(titles), *_fixed(description, ["in_triangles"])])


def _fixed(part: Description, keys: Iterable[str]) -> list[str]:
    single = (key for key in keys if isinstance(part.get(key), list) and len(part[key]) == 1)
    return [f"{key}={part[key][0]:g}" for key in single]
