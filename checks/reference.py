"""Write the manual's reference pages from the declarations, the commands and the docstrings."""

import inspect
import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import typer

import percotrace as pt
from percotrace.base.values import Choice, Flag, Number
from percotrace.cli import app
from percotrace.processes import PARAMETERS, PROCESSES, QUANTITIES
from percotrace.sweeps.declarations import REPLICATES, SEED, Column, N, Parameter, Process, Quantity

DOCS = Path(__file__).parent.parent / "docs"
NOTICE = "<!-- `make docs` writes this page from the source. Edit that instead. -->"
_NAMES = re.compile(r"(?<![`\w.-])([A-Za-z]+(?:_\w+)+)(?![`\w])")
_SHORT = {"The epidemic in days": "in days"}


def _prose(text: str) -> str:
    """Names in code's type, and nothing that Markdown takes for its own."""
    parts = " ".join(text.split()).replace(r"$\pi$", "π").split("`")
    parts[::2] = (_NAMES.sub(r"`\1`", each).replace("<", "&lt;") for each in parts[::2])
    return "`".join(parts).replace("|", r"\|")


def _table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [heads, ["---"] * len(heads), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _values(parameter: Parameter) -> str:
    kind = parameter.kind
    if parameter.library or isinstance(kind, Choice):
        names = parameter.library.known if parameter.library else kind.names
        return ", ".join(
            [*(f"`{name}`" for name in names), *["your own"] * bool(parameter.library)]
        )
    if isinstance(kind, Flag):
        return "true, false"
    assert isinstance(kind, Number)
    low, high = (f"{bound:,.10g}" for bound in (kind.low, kind.high))
    span = f"{low} to {high}" if kind.high < 1e15 else f"from {low}"
    return f"{span} days" if parameter.unit == "days" else span


def _default(parameter: Parameter) -> str:
    value = parameter.default
    if value is None:
        return "required" if parameter.required else parameter.absent * parameter.nullable
    return (
        f"`{value}`" if isinstance(value, str) else f"{value:g}" if value is not False else "false"
    )


def _parameters(process: Process) -> Iterator[str]:
    axes: dict[str, Parameter] = {}
    for quantity in process.quantities:
        axes = {axis.name: axis for axis in quantity.axes} | axes
    order = dict.fromkeys(axis.name for each in process.quantities for axis in each.axes)
    for group in dict.fromkeys(axes[name].group for name in order):
        rows = []
        for axis in (axes[name] for name in order if axes[name].group == group):
            takers = [
                q.name for q in process.quantities if any(a.name == axis.name for a in q.axes)
            ]
            only = f" For `{'`, `'.join(takers)}`." * (len(takers) < len(process.quantities) - 1)
            rows.append((f"`{axis.name}`", _values(axis), _default(axis), _prose(axis.help) + only))
        yield from [f"### {group.capitalize()}"] * bool(group)
        yield _table(("name", "values", "default", "meaning"), rows)


def _results(quantity: Quantity) -> Iterator[str]:
    def meaning(column: Column) -> str:
        null = f" Null: {column.absent}." if column.absent else ""
        return _prose(
            column.help + null + " Simulation only." * getattr(column, "simulated_only", 0)
        )

    methods = ", ".join(f"`{method.name}`" for method in quantity.methods)
    rows = f" It has a row for each `{quantity.key.name}`." if quantity.key else ""
    runs = f" `replicates` is {quantity.replicates:,}." * quantity.simulated
    yield f"#### `{quantity.name}`"
    yield f"{_prose(quantity.summary)}{rows} Methods: {methods}.{runs}"
    columns = (*quantity.results, *quantity.flags)
    yield _table(("column", "meaning"), ((f"`{each.name}`", meaning(each)) for each in columns))


def parameters() -> Iterator[str]:
    yield "# Parameters and results"
    yield (
        "A name is the same in config, in Python, in tables and, after `--`, on the command line. "
        "Each parameter takes one value or [several](config.md#values). The models are described "
        "under [the epidemic in days](days.md) and [the paper's model](model.md)."
    )
    for process in reversed(PROCESSES):
        yield f"## {process.title}"
        yield from _parameters(process)
        yield f"### Results {_SHORT.get(process.title, 'of the paper')}"
        for quantity in process.quantities:
            yield from _results(quantity)
    yield "## Simulation"
    rows = ((f"`{x.name}`", _values(x), _default(x), _prose(x.help)) for x in (N, REPLICATES, SEED))
    yield _table(("name", "values", "default", "meaning"), rows)


def _options(command: Any) -> dict[str, tuple[str, str]]:
    context = typer.Context(command)
    records = {each.name: each.get_help_record(context) for each in command.params}
    return {
        name: (f"`{re.sub(r', --[a-z]+_[a-z_]+| <.*>', '', record[0])}`", _prose(record[1]))
        for name, record in records.items()
        if record
    }


def commands() -> Iterator[str]:
    group: Any = typer.main.get_command(app)
    shown = {name: each for name, each in group.commands.items() if not each.hidden}
    own = {name: shown.pop(name.replace("_", "-")) for name in QUANTITIES}
    yield "# Commands"
    yield "[The command line](command-line.md) says how values are written, and what is printed."
    yield "## The quantities"
    yield "Each takes [its parameters](parameters.md) as options."
    rows = [(f"`{own[name].name}`", _prose(each.summary)) for name, each in QUANTITIES.items()]
    yield _table(("command", "computes"), rows)
    yield "They share these, where they apply."
    shared = {name: row for each in own.values() for name, row in _options(each).items()}
    declared = (*PARAMETERS, "method", N.name, REPLICATES.name, SEED.name)
    yield _table(
        ("option", "meaning"), (row for name, row in shared.items() if name not in declared)
    )
    for name, command in shown.items():
        yield f"## `{name}`"
        paragraphs = inspect.cleandoc(command.help).split("\n\n")
        yield from (_prose(each) for each in paragraphs if "\b" not in each)
        if options := _options(command):
            yield _table(("argument or option", "meaning"), options.values())


def _docstring(text: str, skip: Iterable[str] = ()) -> Iterator[str]:
    """Sections in Google's style, as Markdown."""
    for paragraph in text.split("\n\n"):
        head, _, body = paragraph.partition("\n")
        if ">>>" in paragraph:
            yield f"```pycon\n{textwrap.dedent(body if head.endswith(':') else paragraph)}\n```"
        elif head in ("Args:", "Raises:"):
            entries = re.findall(r"^    ([\w, ]+): (.*(?:\n     .*)*)", body, re.MULTILINE)
            rows = [(f"`{name}`", _prose(words)) for name, words in entries if name not in skip]
            yield from [_table(("argument" if head == "Args:" else "raises", ""), rows)] * bool(
                rows
            )
        elif not head.startswith(("More axes", "An axis takes")):
            yield _prose(paragraph)


def functions() -> Iterator[str]:
    yield "# Functions"
    yield (
        "These are all the public names of `import percotrace as pt`. [Python](python.md) shows "
        "them at work. A quantity's function takes [its parameters](parameters.md) as keywords."
    )
    kinds: dict[str, list[str]] = {"Quantities": list(QUANTITIES)}
    for name in (name for name in pt.__all__ if name not in QUANTITIES):
        thing = getattr(pt, name)
        kind = "Tables, files and plots" if inspect.isfunction(thing) else "Networks"
        kinds.setdefault("Errors" if name.endswith("Error") else kind, []).append(name)
    seen: set[str] = {*PARAMETERS, "replicates"}
    for kind in sorted(kinds, key=lambda kind: "QTNE".index(kind[0])):
        yield f"## {kind}"
        for name in kinds[kind]:
            thing = getattr(pt, name)
            yield f"### `{name}`"
            if kind not in ("Quantities", "Errors"):
                arguments = inspect.signature(thing).parameters.values()
                plain = inspect.Signature([x.replace(annotation=x.empty) for x in arguments])
                yield f"`pt.{name}{plain}`"
            text = inspect.getdoc(thing) or ""
            yield from _docstring(text, set(seen) if name in QUANTITIES else ())
            # An argument that quantities share is explained at the first of them.
            seen |= set(re.findall(r"^    (\w+): ", text, re.MULTILINE))


def pages() -> dict[Path, str]:
    """Each page's path and text."""
    return {
        DOCS / f"{page.__name__}.md": "\n\n".join([NOTICE, *page()]) + "\n"
        for page in (parameters, commands, functions)
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, "utf-8")
