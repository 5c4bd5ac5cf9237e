"""The page's controls. Each is made from its parameter's declaration."""

import json
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from shiny import ui

from percotrace.base.values import Choice, Flag
from percotrace.explorer import networks
from percotrace.explorer.messages import with_labels
from percotrace.explorer.settings import PAPER, PLAN, Controls, Settings, may_be_empty, words
from percotrace.explorer.starts import STARTS
from percotrace.sweeps.declarations import Parameter

# The declarations give these no group, but few need them.
_FOLDED = {"pi": "spread", "doubling_time": "spread"}


def days_controls(controls: Controls, settings: Settings) -> list[ui.Tag]:
    """The starting points, the basics, and a folded group for each heading."""
    choices = controls.parameters["network"].kind.names  # type: ignore[attr-defined]
    groups: dict[str, list[ui.Tag]] = {"": []}
    for name, parameter in controls.parameters.items():
        if not parameter.label or parameter in PAPER:
            continue
        options = networks.choices(controls.files) if name == "network" else None
        made = control(parameter, settings[name], options)
        using = [choice for choice in choices if name in networks.keys_of(choice)]
        if using or name == "weighted":
            made.attrs["data-networks"] = json.dumps(using)
        if name == "capacity":
            made.append(_alarms(controls))
        groups.setdefault(_FOLDED.get(name, parameter.group), []).append(made)
    pinned = ui.tags.input(
        type="hidden", id="pinned", class_="setting", value=words(settings["pinned"])
    )
    return [
        ui.h2("Start from"),
        ui.div(*(_start(name, controls.start(name)) for name in STARTS), class_="buttons"),
        *groups.pop(""),
        *(
            ui.tags.details(ui.tags.summary(title.capitalize(), ui.span(class_="set")), *members)
            for title, members in groups.items()
        ),
        pinned,
    ]


def button(label: str, **attributes: Any) -> ui.Tag:
    return ui.tags.button(
        label, type="button", class_="btn btn-sm btn-outline-primary", **attributes
    )


def _start(name: str, values: Settings) -> ui.Tag:
    return button(name, data_start=json.dumps({key: words(each) for key, each in values.items()}))


def _alarms(controls: Controls) -> ui.Tag:
    people = {
        networks.FILE + name: networks.described(file).people
        for name, file in controls.files.items()
    }
    box = ui.tags.input(
        type="number", id="alarms", min=0, class_="form-control", data_people=json.dumps(people)
    )
    return ui.div(ui.tags.label("The same in alarms a day", for_="alarms"), box)


def control(parameter: Parameter, value: Any, options: dict[str, Any] | None = None) -> ui.Tag:
    """A field with its label and help. `options` has a choice's names in groups."""
    name, kind = parameter.name, parameter.kind
    text = parameter.label[0].upper() + parameter.label[1:]
    text += f" ({parameter.unit or name})" if parameter.unit or parameter.symbol else ""
    label = ui.tags.label(text, for_=name)
    marks: dict[str, Any] = {
        **{"id": name, "class": "setting", "autocomplete": "off", "data-plan": name in PLAN},
        "data-days": parameter.unit == "days",
        **{"data-label": parameter.label, "data-default": words(parameter.default)},
    }
    if isinstance(kind, Flag):
        parts: list[Any] = [ui.tags.input(marks, type="checkbox", checked=value), " ", label]
    elif isinstance(kind, Choice):
        listed = [
            ui.tags.optgroup(*_options(group.items(), value), label=title)
            for title, group in (options or {}).items()
        ] or _options(zip(kind.names, kind.names, strict=True), value)
        parts = [label, ui.tags.select(marks, *listed, class_="form-select")]
    elif may_be_empty(parameter) or not parameter.usual:
        step = parameter.usual[2] if parameter.usual else "any"
        marks |= {"type": "number", "class": "setting form-control", "value": words(value)}
        parts = [label, ui.tags.input(marks, step=step, placeholder=parameter.absent)]
    else:
        slider = ui.tags.input(marks, _range(value, *parameter.usual), type="range")
        parts = [label, ui.span(words(value), class_="value"), slider]
    return ui.div(*parts, ui.help_text(with_labels(parameter.help)), class_="control")


def _options(choices: Iterable[tuple[str, str]], value: str) -> list[ui.Tag]:
    return [ui.tags.option(text, value=name, selected=name == value) for name, text in choices]


def _range(value: float, low: float, high: float, step: float) -> dict[str, Any]:
    """Shiny's own sliders skip values under the arrow keys, and tell a screen reader nothing."""
    # An address may hold a value beyond the usual range, or between two steps.
    low, high, exact = min(low, value), max(high, value), Decimal(words(value))
    if (exact - Decimal(words(low))) % Decimal(words(step)) or exact % Decimal(words(step)):
        step = min(10.0 ** int(exact.as_tuple().exponent), 0.01)
    return {"min": low, "max": high, "step": step, "value": words(value)}
