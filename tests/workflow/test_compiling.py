"""Kernels run whatever the state of the cache, of numba's private parts, and of the compiler."""

import io
import os
import pty
import subprocess
import sys

import pandas as pd
import pytest

from tests.common import percotrace

PROGRAM = """
from percotrace.base.compiled import helper, kernel

@helper
def double(x):
    return 2 * x

@kernel
def answer(x):
    return double(x)

print(answer(21), "loaded" if answer.dispatcher.stats.cache_hits else "compiled")
"""


def start_together(program, cache, count):
    env = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    runs = [
        subprocess.Popen([sys.executable, program], env=env, stdout=subprocess.PIPE, text=True)
        for _ in range(count)
    ]
    return [run.communicate()[0].strip() for run in runs]


def test_jobs_start_together_on_a_cold_damaged_or_read_only_cache(tmp_path):
    cache, program = tmp_path / "cache", tmp_path / "program.py"
    program.write_text(PROGRAM)

    def all_answer(cache, count):
        return all(each.startswith("42") for each in start_together(program, cache, count))

    assert all_answer(cache, 3)
    assert start_together(program, cache, 1) == ["42 loaded"]
    entries = list(cache.rglob("*.nb[ci]"))
    for entry in entries:
        entry.write_bytes(entry.read_bytes()[:100])
    assert all_answer(cache, 2)
    for path in (cache, *cache.rglob("*")):
        path.chmod(0o555)
    assert all_answer(cache, 1)
    # Permissions do not stop root, but nobody can make a folder inside a file.
    assert all_answer(entries[0] / "cache", 1)


def test_a_block_of_zeros_in_an_entry_costs_one_compilation(tmp_path):
    cache, program = tmp_path / "cache", tmp_path / "program.py"
    program.write_text(PROGRAM)
    start_together(program, cache, 1)
    [entry] = cache.rglob("*.nbc")
    content = entry.read_bytes()
    code = content.index(b"\x7fELF") + 64  # The machine code follows this header.
    entry.write_bytes(content[:code] + bytes(512) + content[code + 512 :])
    assert start_together(program, cache, 1) == ["42 compiled"]
    assert start_together(program, cache, 1) == ["42 loaded"]


def test_a_terminal_hears_of_a_compilation_and_a_loaded_kernel_needs_no_compiler(tmp_path):
    program = tmp_path / "program.py"
    program.write_text(PROGRAM + "import sys; print('numba.np.linalg' in sys.modules)")

    def on_a_terminal():
        screen, terminal = pty.openpty()
        env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        subprocess.run([sys.executable, program], env=env, stdout=terminal, stderr=terminal)
        shown = os.read(screen, 1000).decode()
        os.close(screen), os.close(terminal)
        return shown

    assert on_a_terminal().startswith("Compiling for this machine. This happens once")
    assert on_a_terminal().split() == ["42", "loaded", "False"]


def test_a_kernel_that_is_run_as_plain_python_loads_no_numba(tmp_path):
    program = tmp_path / "program.py"
    plain = "import sys; print(answer.py_func(21), 'numba' in sys.modules)"
    program.write_text(PROGRAM[: PROGRAM.index("print")] + plain)
    assert start_together(program, tmp_path, 1) == ["42 False"]


def test_a_numba_without_the_private_parts_still_compiles(tmp_path):
    program = tmp_path / "program.py"
    removal = "import numba.core.ccallback\n"  # This needs the class itself.
    removal += "del numba.core.caching.NullCache, numba.core.cpu.CPUTargetOptions"
    program.write_text(removal + PROGRAM)
    assert start_together(program, tmp_path / "cache", 1) == ["42 compiled"]


@pytest.mark.parametrize(
    "command",
    [
        "size power_law_triangles --pi 1 --p-s 0.8 --p-t 0.6 --delta 0 --method exact,simulation",
        "outcome regular --disease covid19 --R0 2 --reporting 0.5 --coverage 1 --method simulation",
    ],
)
def test_kernels_can_be_stepped_through_and_give_the_same_numbers(command):
    command += " --n 200 --replicates 3"
    runs = [
        percotrace(*command.split(), env=os.environ | {"NUMBA_DISABLE_JIT": off}) for off in "01"
    ]
    assert (runs[1].returncode, "RuntimeWarning" in runs[1].stderr) == (0, False), runs[1].stderr
    compiled, interpreted = (pd.read_csv(io.StringIO(run.stdout)) for run in runs)
    pd.testing.assert_frame_equal(interpreted, compiled, rtol=1e-9)
