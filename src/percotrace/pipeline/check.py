"""The reproducibility check: regenerate a study, and compare it with its expected tables."""

import contextlib
from collections.abc import Sequence
from pathlib import Path

from percotrace.base.atomic import write_together
from percotrace.base.errors import InputError, PercotraceError
from percotrace.pipeline.compare import check_figures, compare_tables
from percotrace.pipeline.scratch import regenerated
from percotrace.study.figures.catalogue import FIGURES
from percotrace.sweeps.tables import read_parquet

ADVICE = "If these changes are meant, accept them: run the same command with --update."


def check_study(
    study: Path,
    expected: Path,
    configfiles: Sequence[Path] = (),
    update: bool = False,
    figures: Path | None = None,
    cores: int | None = None,
) -> str:
    """What to say if all is well. Otherwise the error lists each difference."""
    _refuse_early(study, expected, configfiles, update)
    with regenerated(study, configfiles, cores) as run:
        problems = figure_problems(run)
        if figures:
            write_together({figures / p.name: p.read_bytes() for p in run.glob("figures/*.png")})
        if update and not problems:
            return accept(run / "results", expected)
        if not update and (differences := list(compare_tables(run / "results", expected))):
            problems += [*differences, ADVICE]
        if problems:
            raise PercotraceError("\n".join(["the check failed.", *problems]))
    return f"{_count(len(list(expected.glob('*.parquet'))))} regenerated, and as in {expected}."


def _refuse_early(study: Path, expected: Path, configfiles: Sequence[Path], update: bool) -> None:
    if not any((study / name).is_file() for name in ("Snakefile", "workflow/Snakefile")):
        raise InputError(
            f"{study.absolute()} has no Snakefile. Run this in a study's folder, or start one "
            "with: percotrace init DIR --empty"
        )
    for path in configfiles:
        if not path.is_file():
            raise InputError(f"--configfile: {path} is not a file.")
    if expected.exists() and not expected.is_dir():
        raise InputError(f"{expected} is a file, not a folder. Choose another with --expected.")
    if not update and not any(expected.glob("*.parquet")):
        raise InputError(
            f"{expected}: there are no tables to compare with. To keep today's, add --update."
        )


def figure_problems(run: Path) -> list[str]:
    """Those of the built-in figures that the run drew. A user's own may well have no colour."""
    drawn = [name for name in FIGURES if (run / "logs" / name / "plot.log").exists()]
    own = {path.stem for path in run.glob("results/*.parquet")}
    return list(check_figures(run / "figures", [name for name in drawn if name not in own]))


def accept(results: Path, expected: Path) -> str:
    """Keep a run's tables. Nothing is replaced or removed until all of them are on the disk."""
    tables = {expected / path.name: path.read_bytes() for path in results.glob("*.parquet")}
    if not tables:
        raise InputError("this study makes no table, so there is nothing to keep. Add a sweep.")
    write_together(tables)
    lines = [f"{_count(len(tables))} kept in {expected}."]
    for path in sorted(set(expected.glob("*.parquet")) - set(tables)):
        # A file that is not one of our tables may be the only copy of someone's data.
        with contextlib.suppress(InputError, OSError):
            read_parquet(path)
            path.unlink()
        fate = "is still there. Move it, or the check will fail" if path.exists() else "is removed"
        lines.append(f"This config does not make {path}, which {fate}.")
    return "\n".join(lines)


def _count(tables: int) -> str:
    return "1 table is" if tables == 1 else f"{tables} tables are"
