"""Compiling the busiest modules to machine code with mypyc, from the same source that runs without it.

    python -m kbmt.building.core [FOLDER]

FOLDER holds the package that is to have them, and is by default this checkout.
"""

from __future__ import annotations

import os
import shutil
import sys
import sysconfig
import tempfile
from contextlib import chdir
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

from kbmt.base.compiled import PURE, RECORD, is_fresh, record_of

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


def _sources(package: Path) -> list[str]:
    paths = (path for name in CORE for path in package.glob(f"{name}.py") if path.stem != "__init__")
    return sorted(path.relative_to(package).as_posix() for path in paths)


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
        names = _sources(package)
        _build([str(package / name) for name in names])
        _remove_core(target)
        shutil.copytree("made", target, dirs_exist_ok=True)
        (target / "kbmt" / RECORD).write_text(record_of(package, names), "utf-8")


def _remove_core(target: Path) -> None:
    """That of this version of Python."""
    (target / "kbmt" / RECORD).unlink(missing_ok=True)
    for path in (target / "kbmt").rglob("*" + EXTENSION_SUFFIXES[0]):
        path.unlink()


def _has_compiler() -> bool:
    """On Windows only setuptools knows where to look."""
    command = (os.environ.get("CC") or sysconfig.get_config_var("CC") or "").split()
    return sys.platform == "win32" or bool(command and shutil.which(command[0]))


def main(target: Path) -> None:
    if PURE:
        return
    if not _has_compiler():
        print("kbmt: there is no C compiler, so the core will run as Python, with the same results", file=sys.stderr)
    elif not (target == ROOT and is_fresh(_sources(ROOT / "kbmt"))):
        compile_core(target)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve() if sys.argv[1:] else ROOT)
