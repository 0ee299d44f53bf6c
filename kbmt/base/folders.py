"""Where knowledge lives: the built-in folder, and project folders laid over it."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path

from kbmt.base.drafts import drafted
from kbmt.base.errors import KbmtError, Position, file_errors
from kbmt.base.files import read_lines

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the knowledge inside the package; a checkout has it beside the package.
BUILT_IN = PACKAGE / "data" if (PACKAGE / "data").is_dir() else PACKAGE.parent
PARTS = ("knowledge_base", "dictionaries")
SHARED = "unl"  # the folder of what all languages share
GENERATION = "generation"
REASONING = "reasoning"  # the folder of inference rules, which is no language
FAMILY = "family.txt"
RETIRED = "retired.rules"  # the names that the grammars no longer have


def layers(projects: Iterable[str | os.PathLike[str]]) -> list[Path]:
    """The built-in folder, then each project folder. Later layers win."""
    found = [BUILT_IN]
    for folder in map(Path, projects):
        with file_errors(folder, "open the project folder"):
            names = set(os.listdir(folder))
        if names.isdisjoint(PARTS) and not any(drafted(folder / part) for part in PARTS):
            raise KbmtError("a project folder holds knowledge_base/ or dictionaries/", Position(str(folder)))
        if folder.resolve() not in map(Path.resolve, found):
            found.append(folder)
    return found


def files(folder: Path, suffix: str) -> list[Path]:
    """The files of one kind below a folder, by name, without editors' hidden files."""
    found = {Path(parent, name) for parent, _, names in os.walk(folder) for name in names}.union(drafted(folder))
    wanted = [path for path in found if path.name.lower().endswith(suffix) and not path.name.startswith(".")]
    for path in (path for path in wanted if not os.path.isfile(path) and os.path.exists(path)):
        raise KbmtError("this is a device or a pipe, not a file", Position(str(path)))
    return sorted(wanted, key=lambda path: path.parts)


def files_in(folder: Path) -> list[Path]:
    """The files of a folder itself, by name, without the hidden ones."""
    names = next(os.walk(folder), ("", [], []))[2]
    found = {*(folder / name for name in names), *(path for path in drafted(folder) if path.parent == folder)}
    return sorted(path for path in found if not path.name.startswith("."))


def walk(folder: Path, limit: int | None = None) -> list[Path]:
    """The files below a user's folder, without what tools keep there. It stops when it has seen `limit` names."""
    found: list[Path] = []
    seen = 0
    for parent, below, names in os.walk(folder):
        below[:] = sorted(name for name in below if not _is_of_a_tool(Path(parent, name)))
        found += [Path(parent, name) for name in sorted(names) if not name.startswith(".")]
        seen += len(names) + len(below)
        if limit is not None and seen > limit:
            break
    return found


def _is_of_a_tool(folder: Path) -> bool:
    name = folder.name
    return name.startswith((".", "__")) or "egg-info" in name or os.path.exists(folder / "pyvenv.cfg")


def families(layer: Path, language: str) -> list[str]:
    """The folders whose rules a language shares: those that its family.txt names, and that of all languages."""
    paths = [home / "knowledge_base" / language / FAMILY for home in (BUILT_IN, layer)]
    lines = [line.partition(";")[0].strip() for path in paths if path.is_file() for line in read_lines(path)]
    return list(dict.fromkeys([*(line for line in lines if line.replace("-", "").isalnum()), SHARED]))


def _retired(layer: Path) -> list[Path]:
    return [layer / "knowledge_base" / RETIRED] if layer == BUILT_IN else []


def rule_files(layer: Path, language: str, generation: bool = False) -> list[Path]:
    """The rules for analysis, or those for generation, which have a folder and phases of their own."""
    return [
        path
        for home in (layer / "knowledge_base" / name for name in dict.fromkeys([language, *families(layer, language)]))
        for path in files(home, ".rules")
        if path.is_relative_to(home / GENERATION) == generation
    ] + _retired(layer)


def reasoning_files(layer: Path) -> list[Path]:
    return _retired(layer) + files(layer / "knowledge_base" / REASONING, ".rules")


def knowledge_folder(path: str) -> str:
    """The folder of a rule file, as the list of retired names calls it: en, en/generation or common."""
    parts = Path(path).parts[:-1]
    below = parts[len(parts) - parts[::-1].index("knowledge_base") :] if "knowledge_base" in parts else ()
    return "/".join(below[: 2 if below[1:2] == (GENERATION,) else 1])


def memory_files(layer: Path, language: str) -> list[Path]:
    return files(layer / "dictionaries" / language, ".unl")


def dictionary_files(layer: Path, language: str) -> list[Path]:
    return [
        path
        for home in dict.fromkeys((language, SHARED))
        if home
        for path in files(layer / "dictionaries" / home, ".dic")
    ]


def example_files(layer: Path, language: str) -> list[Path]:
    return files(layer / "knowledge_base" / language, ".unl")


def language_files(layer: Path, language: str) -> list[Path]:
    return (
        files(layer / "knowledge_base" / language, ".rules")
        + dictionary_files(layer, language)
        + example_files(layer, language)
    )


def shown(text: str) -> str:
    """A text with the paths of built-in files shortened to start at knowledge_base/ or dictionaries/."""
    return text.replace(f"{BUILT_IN}{os.sep}knowledge_base", "knowledge_base").replace(
        f"{BUILT_IN}{os.sep}dictionaries", "dictionaries"
    )


def languages(folders: list[Path], generation: bool = False) -> list[str]:
    """Those that can be analysed, or generated."""
    phases = Path(GENERATION if generation else "", "phases.rules")
    return sorted(
        {home.name for layer in folders for home in layer.glob("knowledge_base/*") if (home / phases).is_file()}
    )


def is_built_in(language: str) -> bool:
    return any(language in languages([BUILT_IN], generation) for generation in (False, True))


def require_language(folders: list[Path], language: str, generation: bool = False) -> None:
    if language not in (known := languages(folders, generation)):
        work = "generate" if generation else "analyse"
        raise KbmtError(f"kbmt cannot {work} the language {language!r}; supported: {', '.join(known)}")


DEFAULT_LANGUAGE = "en"
