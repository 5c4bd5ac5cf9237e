"""A command's help, with the basic options first and the others under headings."""

import re
from typing import Any

from typer.core import TyperCommand

from percotrace.cli.files import FILE_OPTIONS
from percotrace.processes import PARAMETERS


class GroupedHelp(TyperCommand):
    """Typer groups options only in the help that Rich draws, which is slow to load."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
        for each in self.get_params(ctx):
            if record := each.get_help_record(ctx):
                heading = "Arguments" if each.param_type_name == "argument" else _heading(each.name)
                # Config's spelling of a name works too, but need not be read twice.
                spelling = re.sub(r", --\w+_\w+", "", record[0])
                sections.setdefault(heading, []).append((spelling, record[1]))
        for heading, records in sections.items():
            if records:
                with formatter.section(heading):
                    formatter.write_dl(records)


def _heading(name: str | None) -> str:
    if name in PARAMETERS and PARAMETERS[name].group:
        return PARAMETERS[name].group.capitalize()
    return "Network files" if name in FILE_OPTIONS else "Options"
