"""A command whose standard output or standard error is full or closed."""

import shlex
import subprocess
import sys
from pathlib import Path

import pytest

KEPT = "kept-fraction --k 1:3000:3000 --p-s 0.8 --p-t 0.6 --timing immediate"
needs_full = pytest.mark.skipif(not Path("/dev/full").exists(), reason="no full device")


def shell(arguments, folder=None):
    command = f"{shlex.quote(sys.executable)} -m percotrace {arguments}"
    return subprocess.run(command, shell=True, cwd=folder, capture_output=True, text=True)


@needs_full
@pytest.mark.parametrize("arguments", ["--version", "--help", KEPT])
def test_a_full_output_is_one_line_of_error(arguments):
    done = shell(f"{arguments} > /dev/full")
    message = "Error: standard output cannot be written: No space left on device.\n"
    assert (done.returncode, done.stderr) == (1, message)


def test_a_closed_output_matters_only_to_a_command_that_writes_to_it(tmp_path):
    done = shell("--version >&-")
    assert (done.returncode, done.stderr.endswith("written: it is closed.\n")) == (1, True)
    assert shell(f"{KEPT} -o kept.csv >&-", tmp_path).returncode == 0
    assert (tmp_path / "kept.csv").read_text().count("\n") == 3001


def test_a_reader_that_leaves_is_no_error_worth_words():
    done = shell(f"{KEPT} | head -1")
    assert (done.stdout.count("\n"), done.stderr) == (1, "")


def test_with_a_closed_stderr_no_message_lands_among_the_rows():
    done = shell("sweep absent.yaml s 2>&-")
    assert (done.returncode, done.stdout) == (1, "")
