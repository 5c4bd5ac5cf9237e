"""Running a study again from nothing, in a copy of its folder."""

import contextlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from percotrace.base.errors import PercotraceError
from percotrace.base.progress import progress

OUTPUTS = [".snakemake", "logs", "results/jobs", "results/*.parquet", "results/report.html"]
OUTPUTS += ["figures/*.png", "figures/*.pdf"]
# A folder with one of these is an environment or a cache, which is large and needs no copy.
MARKS = ("pyvenv.cfg", "conda-meta", "CACHEDIR.TAG")
_STEPS = re.compile(r"(\d+) of (\d+) steps")


@contextlib.contextmanager
def regenerated(study: Path, configfiles: Sequence[Path], cores: int | None) -> Iterator[Path]:
    """A scratch copy of the study, in which every rule of the default target has run."""
    study = study.resolve()
    with tempfile.TemporaryDirectory(prefix="percotrace-") as name:
        scratch = Path(name).resolve()
        copy = _place_for(study, mirror := scratch / "root")
        try:
            _copy(study, copy, scratch)
        except OSError as error:
            raise PercotraceError(f"{study} cannot be copied to {scratch}: {error}") from None
        files = [os.path.relpath(path.parent.resolve() / path.name, study) for path in configfiles]
        options = ["--configfile", *(f"./{file}" for file in files)] if files else []
        _snakemake(copy, mirror, "--cores", str(cores or "all"), "--forceall", *options)
        yield copy


def _place_for(study: Path, mirror: Path) -> Path:
    """Links stand in for all that lies around the study, so that `../data/town.csv` is found."""
    real = Path(study.anchor)
    for step in study.parts[1:]:
        mirror.mkdir()
        with contextlib.suppress(OSError):
            for entry in real.iterdir():
                if entry.name != step:
                    (mirror / entry.name).symlink_to(entry)
        real, mirror = real / step, mirror / step
    return mirror


def _copy(study: Path, copy: Path, scratch: Path) -> None:
    left_out = {scratch, *(path for pattern in OUTPUTS for path in study.glob(pattern))}
    # Through a link, the run would write over the study's own results.
    left_out |= {path for path in (study / "results", study / "figures") if path.is_symlink()}

    def skipped(folder: str, names: list[str]) -> Iterator[str]:
        for path in (Path(folder, name) for name in names):
            special = not (path.is_symlink() or path.is_file() or path.is_dir())
            if path in left_out or path.name == ".git" or special:
                yield path.name
            elif any(os.path.exists(path / mark) for mark in MARKS):  # noqa: PTH110
                (target := copy / path.relative_to(study)).parent.mkdir(parents=True, exist_ok=True)
                target.symlink_to(path)
                yield path.name

    shutil.copytree(
        study, copy, symlinks=True, ignore=lambda *each: list(skipped(*each)), dirs_exist_ok=True
    )
    for folder, _, _ in os.walk(copy):  # A read-only study can be checked too.
        Path(folder).chmod(0o700)


def _snakemake(folder: Path, mirror: Path, *arguments: str) -> None:
    """Show its progress, and its words only if it fails."""
    command, said = [sys.executable, "-m", "snakemake", *arguments], []
    run = subprocess.Popen(
        command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace"
    )
    with run, progress("Regenerating", in_logs=True) as report:
        try:
            for line in run.stdout or ():
                said.append(line)
                if steps := _STEPS.match(line):
                    report(int(steps[1]) / int(steps[2]))
        except BaseException:
            run.terminate()
            raise
    if run.returncode:
        # The paths become those of the study, since the copy is about to go.
        words = "".join(said).replace(str(mirror), "").rstrip()
        raise PercotraceError(f"the study could not be regenerated. Snakemake said:\n{words}")
