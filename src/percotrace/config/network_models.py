"""The `networks` section of a config."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, create_model, model_validator

from percotrace.base.values import Axis, Choice, Number, Probability, Problem, Several, Text, Values
from percotrace.config.fields import Model
from percotrace.networks.configuration import ONLY_ON_EDGES, WITH_LAWS
from percotrace.networks.laws import Law
from percotrace.readers.options import DECLARED

# The laws check their own ranges, so that Python and config get the same answer.
Reals = Annotated[Axis, Values(Number())]
Wholes = Annotated[Axis, Values(Number(whole=True))]
Column = Annotated[str, Text()]
Observed = Annotated[list[float], Several(Number(), allow_repeats=True)]


class _Counts(Several):
    def schema(self) -> dict[str, Any]:
        histogram = {"type": "object", "additionalProperties": self.item.schema()}
        return {"anyOf": [*super().schema()["anyOf"], histogram]}


class _Files(Several):
    def read(self, given: Any) -> Any:
        single = isinstance(given, str | int | PathLike)
        return self.item.read(given) if single else super().read(given)


def _existing(files: str | list[str] | None) -> None:
    for file in [files] if isinstance(files, str) else files or ():
        if not Path(file).is_file():
            raise Problem(
                f"{file} is not a file. A relative path starts at the config file's folder.", "file"
            )


class _LawModel(Model):
    times: Wholes | None = None
    """Multiply each draw by this."""


class RegularModel(_LawModel):
    """Every vertex has the same degree."""

    law: Annotated[str, Choice(("regular",))]
    k: Wholes


class PoissonModel(_LawModel):
    """Poisson degrees."""

    law: Annotated[str, Choice(("poisson",))]
    mean: Reals


class NegativeBinomialModel(_LawModel):
    """Degrees with variance mean + mean² / dispersion."""

    law: Annotated[str, Choice(("negative_binomial",))]
    mean: Reals
    dispersion: Reals
    """The spread in contacts. Lloyd-Smith's k is another model: the grid's `superspreading_k`."""


class PowerLawModel(_LawModel):
    """P(k) ∝ k^−exponent from k_min (1 by default), with no cut-off unless k_max is given."""

    law: Annotated[str, Choice(("power_law",))]
    exponent: Reals
    k_min: Wholes | None = None
    k_max: Wholes | None = None


def _taking(*options: str) -> Any:
    """A section with these of the readers' options."""
    fields: dict[str, Any] = {
        name: (Annotated[Any, kind] | None, Field(None, description=words))
        for name, (kind, _, words) in DECLARED.items()
        if name in options
    }
    return create_model("FileOptions", __base__=Model, **fields)


_TableOptions: Any = _taking("header", "sheet", "missing", "keep")
_DiaryOptions: Any = _taking("diary", "participants")
_GraphOptions: Any = _taking(*DECLARED)


class _ObservedModel(_TableOptions):
    file: Annotated[str, Text()] | None = None
    """A file with one row for each person, or a histogram."""
    weight: Column | None = None
    """The file's column with the number of people, if it is a histogram."""
    counts: Annotated[list[float], _Counts(Number(), allow_repeats=True)] | None = None
    """How many people have each of `degrees`, or a mapping from each degree to its count."""

    @model_validator(mode="before")
    @classmethod
    def _histogram_as_mapping(cls, given: Any) -> Any:
        counts = given.get("counts") if isinstance(given, Mapping) else None
        if isinstance(counts, Mapping) and "degrees" not in given:
            return {**given, "degrees": list(counts), "counts": list(counts.values())}
        return given

    @model_validator(mode="after")
    def _file_or_inline(self) -> Self:
        given = self.model_fields_set
        if ("file" in given) == ("degrees" in given):
            raise Problem("a table needs either a file or a list of degrees.")
        of_file = given - {"law", "times", "degrees", "counts"}
        for key in sorted(given & ({"counts"} if self.file else of_file)):
            raise Problem(f"this goes with {'degrees' if self.file else 'file'}. Remove it.", key)
        if "participants" in given and "diary" not in given:
            raise Problem("this goes with diary. Remove it.", "participants")
        _existing(self.file)
        return self


class TableModel(_ObservedModel, _DiaryOptions, _LawModel):
    """Observed degrees."""

    law: Annotated[str, Choice(("table",))]
    column: Column | None = None
    """The file's column of degrees: a name, or a position from 1."""
    degrees: Observed | None = None


class JointModel(_ObservedModel):
    """Observed pairs of edge degree and triangle degree."""

    law: Annotated[str, Choice(("table",))] = "table"
    columns: Annotated[list[str], Several(Text())] | None = None
    """The file's columns of edge degrees and of triangle degrees."""
    degrees: list[Observed] | None = None


LAW_NAMES = Choice(("regular", "poisson", "negative_binomial", "power_law", "table"))


def _named_law(given: Any) -> Any:
    if isinstance(given, Law):
        raise Problem("a law made in Python goes in a ConfigurationModel, not in a mapping.")
    if not isinstance(given, Mapping) or given.get("law") is None:
        raise Problem("name a law, as in {law: regular, k: 4}, with a space after each colon.")
    try:
        return {**given, "law": LAW_NAMES.read(given["law"])}
    except Problem as problem:
        raise Problem(str(problem), "law") from None


def _tag(law: Any) -> str:
    return f"<{law['law'] if isinstance(law, Mapping) else law.law}>"


LawModel = Annotated[
    Annotated[RegularModel, Tag("<regular>")]
    | Annotated[PoissonModel, Tag("<poisson>")]
    | Annotated[NegativeBinomialModel, Tag("<negative_binomial>")]
    | Annotated[PowerLawModel, Tag("<power_law>")]
    | Annotated[TableModel, Tag("<table>")],
    Discriminator(_tag),
    BeforeValidator(_named_law),
]


class NetworkModel(_GraphOptions):
    """A configuration model (`edges`, `triangles` or both, or `joint`), or a graph in a `file`."""

    edges: LawModel | None = None
    triangles: LawModel | None = None
    joint: JointModel | None = None
    households: LawModel | None = None
    """The law of household sizes. Each is a clique, on top of people's other contacts."""
    in_triangles: Annotated[Axis, Values(Probability())] | None = None
    """The chance that each pair of a person's edges is made a triangle. Degrees do not change."""
    file: Annotated[str | list[str], _Files(Text())] | None = None
    """A contact network, relative to this config file. A list is one network for each file."""

    @model_validator(mode="before")
    @classmethod
    def _diary_as_law(cls, given: Any) -> Any:
        """A diary gives degrees, and no graph."""
        if not isinstance(given, Mapping) or "file" not in given:
            return given
        if all(given.get(key) is None for key in _DiaryOptions.model_fields):
            return given
        if isinstance(given["file"], list):
            raise Problem("a diary is one file. Define a network for each.", "file")
        of_model = {key: given[key] for key in ("households", "in_triangles") if key in given}
        table = {key: value for key, value in given.items() if key not in of_model}
        for key in sorted(set(table) & (set(cls.model_fields) - set(TableModel.model_fields))):
            raise Problem("this does not go with a diary. Remove it.", key)
        return {"edges": {"law": "table", **table}, **of_model}

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        kinds = [self.edges or self.triangles, self.joint, self.file]
        if (sum(kind is not None for kind in kinds) or self.households is not None) != 1:
            raise Problem("give laws for edges, triangles or both; or joint; or a file. Not a mix.")
        if self.in_triangles is not None and (self.triangles or not self.edges):
            raise Problem(ONLY_ON_EDGES, "in_triangles")
        if self.file and self.households:
            advice = "Remove it. To mark the file's own households, give home_column."
            raise Problem(f"this goes with laws, not with a file. {advice}", "households")
        if self.file is None:
            for key in sorted(self.model_fields_set - {*WITH_LAWS, "joint", "in_triangles"}):
                raise Problem("this goes with a network's file. Remove it.", key)
        _existing(self.file)
        return self
