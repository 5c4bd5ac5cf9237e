"""Editing the code: what reruns, and whether the reproducibility check notices."""

import ast
import os
from importlib import metadata

import pytest

from percotrace import PercotraceError
from percotrace.base.fingerprint import PACKAGE, imports_of, source_file
from percotrace.pipeline import dependencies
from percotrace.pipeline.compare import compare_tables
from percotrace.pipeline.dependencies import METHODS, code_request, modules_of, planned_code
from tests.common import percotrace
from tests.workflow import TINY, edited, job, new_study, plan_of, private_package

EDITS = {
    "exact": ("theory/recursion.py", "relayed = 2 * pi**2", "relayed = 2.001 * pi**2"),
    "simulation": (
        "simulation/outbreak.py",
        "claim[outbreak.reporters[index]] = UNINFECTED",
        "claim[0] = 0",
    ),
}


def parsed_imports(node):
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        assert not node.level, "relative imports are not followed"
        yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from parsed_imports(child)


def test_no_import_that_python_sees_is_missed():
    for path in set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"}:
        module = ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
        names = set(parsed_imports(ast.parse(path.read_bytes())))
        wanted = {name if source_file(name) else name.split(".")[0] for name in names}
        assert wanted - {"percotrace"} <= imports_of(module.removesuffix(".__init__")), path


@pytest.mark.parametrize("method", {method.code: method for method in METHODS}.values())
def test_a_job_depends_on_its_own_method_and_no_other(method):
    modules = modules_of("compute", [method])
    assert {*method.code, "percotrace.sweeps.totals", "numpy"} <= modules
    process, kind = method.code[0].split(".")[1:3]
    other_process = {"days": "generations", "generations": "days"}[process]
    other_kind = {"theory": "simulation", "simulation": "theory"}[kind]
    apart = (other_process, f"{process}.{other_kind}.", "readers", "plots", "cli", "config")
    prefixes = tuple(f"percotrace.{name}" for name in apart)
    assert [name for name in modules if name.startswith(prefixes)] == []


@pytest.mark.parametrize("job", ["plot", "claims", "report"])
def test_what_reads_tables_depends_on_no_model(job):
    assert not modules_of(job) & {name for method in METHODS for name in method.code}
    assert "numba" not in modules_of(job)


@pytest.mark.parametrize(
    ("job", "files"), [("plot", "percotrace.mplstyle"), ("report", "page.html.jinja")]
)
def test_styles_and_templates_count_as_code(job, files):
    sources = filter(None, map(source_file, modules_of(job)))
    assert files in {path.name for source in sources for path in dependencies._with_data(source)}


@pytest.mark.parametrize("library", ["numba", "scipy", "openpyxl", "defusedxml"])
def test_upgrading_a_library_reruns_the_jobs_that_import_it(library, monkeypatch):
    def version():
        dependencies._code.cache_clear()
        dependencies._versions.cache_clear()
        return code_request("compute", "size", ["exact"], True)

    before, real = version(), metadata.version
    with monkeypatch.context() as patch:
        patch.setattr(metadata, "version", lambda name: "99" if name == library else real(name))
        assert version() != before
    assert version() == before


def test_a_job_refuses_code_that_was_edited_after_planning(tmp_path, monkeypatch):
    package, variables = private_package(tmp_path / "checkout")
    monkeypatch.chdir(study := new_study(tmp_path / "study"))
    plan = plan_of(study)
    [part], [output] = plan.jobs("kept_fraction"), plan.parts("kept_fraction")
    with (package / "generations/theory/timing.py").open("a") as source:
        source.write("# edited\n")
    request = plan.part_request("kept_fraction", part)
    done = job(study, request, "solve", output, env=os.environ | variables)
    assert "percotrace or a library has changed since this run began" in done.stderr
    assert not (study / output).exists()


def test_an_edit_during_a_job_counts_even_if_it_is_undone(tmp_path, monkeypatch):
    source, output = tmp_path / "source.py", tmp_path / "part"
    source.write_text("x = 1")
    os.utime(source, (0, 0))
    monkeypatch.setattr(dependencies, "_code", lambda *uses: ("same", {source}))
    work = planned_code(["same", "", "", [], False], output)
    with pytest.raises(PercotraceError), work, edited(source, "1", "2"):
        output.touch()
    assert not output.exists()


def test_a_changed_helper_turns_the_check_red(tmp_path):
    """Both edits are outside their kernel's file, and the compile cache is warm."""
    package, variables = private_package(tmp_path / "checkout")

    def run(folder):
        output = tmp_path / folder / "small.parquet"
        output.parent.mkdir()
        done = percotrace("sweep", TINY, "small", "-o", output, env=os.environ | variables)
        assert done.returncode == 0, done.stderr
        return output.parent

    expected = run("expected")
    for method, (file, old, new) in EDITS.items():
        with edited(package / "generations" / file, old, new):
            problem = next(compare_tables(run(method), expected))
        assert "small.parquet: S differs in" in problem
        assert f"method={method}, pi=" in problem
        assert "a difference of" in problem
