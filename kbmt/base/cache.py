"""The user's cache: where compiled knowledge is kept, and how it is known to be fresh."""

from __future__ import annotations

import hashlib
import os
import sys
from collections.abc import Iterable
from pathlib import Path

from kbmt.base.drafts import draft_of
from kbmt.base.errors import file_errors
from kbmt.base.folders import PACKAGE, files

_LARGE = 2_000_000  # bytes; a larger file is recognised by its size and times, without being read


def fingerprint(paths: Iterable[Path], code: str) -> str:
    """A hash of some files and of the subpackage `code` that compiles them."""
    digest = hashlib.sha256()
    sources = [*files(PACKAGE / "base", ".py"), *files(PACKAGE / code, ".py")]
    for path in [*paths, *sources]:
        if path not in sources and (draft := draft_of(path)) is not None:
            digest.update(os.fsencode(f"\0{path}\0draft\0") + draft.encode(errors="replace"))
            continue
        with file_errors(path, "read the file"):
            status = path.stat()
            digest.update(os.fsencode(f"\0{path}\0{status.st_size}\0"))
            large = status.st_size > _LARGE
            digest.update(b"%d %d" % (status.st_mtime_ns, status.st_ctime_ns) if large else path.read_bytes())
    return digest.hexdigest()


def cache_file(suffix: str, *identity: object) -> Path:
    """The place in the user's cache for whatever `identity` names."""
    folder = os.environ.get("KBMT_CACHE")
    if not folder and sys.platform == "linux":  # spares the import below at start-up
        folder = os.path.join(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "kbmt")
    if not folder:
        import platformdirs

        folder = platformdirs.user_cache_dir("kbmt")
    name = hashlib.sha256(ascii((str(PACKAGE), *identity)).encode()).hexdigest()[:24]
    return Path(folder, name + suffix)
