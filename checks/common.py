"""What the checks share."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent


def run_quietly(*command: str | Path, cwd: Path) -> None:
    """Run a command, and show its output only if it fails."""
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}\nThis failed: {' '.join(map(str, command))}")
