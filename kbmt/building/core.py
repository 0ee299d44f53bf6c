"""Compiling the busiest modules to machine code with mypyc, from the same source that runs without it.

    python -m kbmt.building.core [FOLDER]

FOLDER holds the package that is to have them, and is by default this checkout.
"""

from __future__ import annotations

import os
import shutil
import sys
import tempfile
from contextlib import chdir
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

from kbmt.base.compiled import RECORD, record_of

ROOT = Path(__file__).resolve().parents[2]
CORE = (
    "analysis/confidence",
    "analysis/lookup",
    "analysis/meaning",
    "analysis/text",
    "analysis/words/syntax",
    "base/characters",
    "engine/compiling/grammar",
    "engine/compiling/index",
    "engine/compiling/rules",
    "engine/functions/*",
    "engine/running/chaining",
    "engine/running/stems",
    "engine/steps/*",
    "engine/structure/bits",
    "engine/structure/cohort",
    "engine/structure/marks",
    "engine/structure/multiword",
    "engine/structure/places",
    "engine/structure/profiles",
    "engine/structure/sentence",
    "engine/structure/tags",
    "engine/structure/weighing",
    "lexicon/concepts",
    "lexicon/entry",
    "lexicon/lexicon",
    "lexicon/reading",
    "lexicon/store",
    "unl/formats/unl",
)
_CHECKS = ["--config-file=", "--ignore-missing-imports", "--follow-imports=silent", "--cache-dir=" + os.devnull]
# A fused multiply and add rounds differently from Python's, which could turn a close choice.
_FLAGS = [] if sys.platform == "win32" else ["-ffp-contract=off", "-fno-plt", "-g0", "-w"]


def _build(sources: list[str]) -> None:
    """In the current folder, beside the sources."""
    from mypyc.build import mypycify
    from setuptools import Distribution

    extensions = mypycify([*_CHECKS, *sources], opt_level="2", group_name="kbmt.core")
    for extension in extensions:
        extension.extra_compile_args = [*extension.extra_compile_args, *_FLAGS]
    options = ["--quiet", "build_ext", "--build-lib", "made", "--parallel", str(os.cpu_count() or 1)]
    distribution = Distribution(
        {"ext_modules": extensions, "packages": [], "script_args": options, "script_name": "core"}
    )
    distribution.parse_command_line()  # type: ignore[no-untyped-call]
    distribution.run_commands()


def compile_core(target: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        shutil.copytree(ROOT / "kbmt", "kbmt", ignore=shutil.ignore_patterns("__pycache__", "*.so", "*.pyd"))
        package = Path("kbmt")
        sources = sorted(path for name in CORE for path in package.glob(f"{name}.py") if path.stem != "__init__")
        _build(list(map(str, sources)))
        remove_core(target)
        shutil.copytree("made", target, dirs_exist_ok=True)
        names = [path.relative_to(package).as_posix() for path in sources]
        (target / "kbmt" / RECORD).write_text(record_of(package, names), "utf-8")


def remove_core(target: Path) -> None:
    """That of this version of Python."""
    (target / "kbmt" / RECORD).unlink(missing_ok=True)
    for path in (target / "kbmt").rglob("*" + EXTENSION_SUFFIXES[0]):
        path.unlink()


if __name__ == "__main__":
    compile_core(Path(sys.argv[1]).resolve() if sys.argv[1:] else ROOT)
