"""Files that appear whole or not at all."""

import contextlib
import os
import secrets
from collections.abc import Mapping
from pathlib import Path

from percotrace.base.errors import PercotraceError


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path` with `content`. A failure or a kill leaves the old file as it was."""
    write_together({path: content})


def write_together(files: Mapping[Path, bytes]) -> None:
    """The same for several files. None is replaced until all are on the disk."""
    drafts = {path: path.with_name(f".{path.name}.{secrets.token_hex(4)}.tmp") for path in files}
    try:
        for path, draft in drafts.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with draft.open("xb") as file:
                file.write(files[path])
                file.flush()
                # Some file systems report a full disk only here.
                os.fsync(file.fileno())
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise PercotraceError(f"{path}: cannot be written: {error.strerror}.") from error
    finally:
        for draft in drafts.values():
            with contextlib.suppress(OSError):
                draft.unlink()
