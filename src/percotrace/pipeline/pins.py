"""The running environment, as requirements that give it again elsewhere."""

import base64
import contextlib
import hashlib
import io
import zipfile
from collections.abc import Mapping
from importlib import metadata

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from percotrace import __version__
from percotrace.base.fingerprint import PACKAGE

WHEEL_NAME = f"percotrace-{__version__}-py3-none-any.whl"
_WHEEL = "Wheel-Version: 1.0\nGenerator: percotrace\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def pinned() -> list[str]:
    """The installed version of all that percotrace needs, and that those need in turn."""
    versions, seen, waiting = {}, set(), [("percotrace", "")]
    while waiting:
        if (wanted := waiting.pop()) in seen:
            continue
        seen.add(wanted)
        name, extra = wanted
        with contextlib.suppress(metadata.PackageNotFoundError):
            distribution = metadata.distribution(name)
            versions[name] = distribution.version
            for each in map(Requirement, distribution.requires or ()):
                if not each.marker or each.marker.evaluate({"extra": extra}):
                    waiting += [(canonicalize_name(each.name), one) for one in ("", *each.extras)]
    return [f"{name}=={versions[name]}" for name in sorted(versions) if name != "percotrace"]


def wheel(workflow: Mapping[str, bytes]) -> bytes:
    """The running percotrace, packed again with the workflow's files. It is on no index."""
    sources = (path for path in PACKAGE.rglob("*") if "__pycache__" not in path.parts)
    files = {
        path.relative_to(PACKAGE.parent).as_posix(): path.read_bytes()
        for path in sorted(sources)
        if path.is_file()
    }
    files |= {f"percotrace/_template/{name}": content for name, content in workflow.items()}
    installed, about = metadata.distribution("percotrace"), f"percotrace-{__version__}.dist-info"
    for name in ("METADATA", "entry_points.txt", "licenses/LICENSE"):
        files[f"{about}/{name}"] = (installed.read_text(name) or "").encode()
    files[f"{about}/WHEEL"] = _WHEEL.encode()
    record = "".join(f"{name},{_hash(each)},{len(each)}\n" for name, each in files.items())
    files[f"{about}/RECORD"] = f"{record}{about}/RECORD,,\n".encode()
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            # A bare ZipInfo has a fixed date, so the same code gives the same bytes.
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _hash(content: bytes) -> str:
    encoded = base64.urlsafe_b64encode(hashlib.sha256(content).digest())
    return f"sha256={encoded.decode().rstrip('=')}"
