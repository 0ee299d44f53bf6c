"""A user's preferences for generation."""

from __future__ import annotations

from configparser import ConfigParser, Error
from dataclasses import dataclass
from pathlib import Path

from kbmt.base import folders
from kbmt.base.errors import KbmtError, Position, did_you_mean
from kbmt.base.files import read_source

PROFILE = "profile.cfg"
_DICTIONARIES = "dictionaries"


@dataclass(frozen=True)
class Default:
    """A node that is one `of` these UWs or categories, and has none of the `choices`, gets `value`."""

    of: frozenset[str]
    choices: frozenset[str]
    value: str


@dataclass
class Profile:
    defaults: list[Default]
    first: list[str]  # the names of the dictionary files whose words are preferred


def profile_file(layer: Path, language: str) -> Path:
    return layer / "knowledge_base" / language / folders.GENERATION / PROFILE


def load_profile(layers: list[Path], language: str) -> Profile:
    settings = ConfigParser(interpolation=None, inline_comment_prefixes=(";", "#"))
    profile = Profile([], [])
    for path in filter(Path.is_file, (profile_file(layer, language) for layer in layers)):
        at, known = Position(str(path)), settings.sections()
        try:
            settings.read_string(read_source(path).text)
        except Error as error:
            line = getattr(error, "lineno", 0) or getattr(error, "errors", [(0,)])[0][0]
            raise KbmtError(
                "expected a [section], then name = value lines, each once", Position(str(path), line)
            ) from None
        profile = Profile(
            [], [name.strip() for name in settings.get(_DICTIONARIES, "first", fallback="").split(",") if name.strip()]
        )
        for name in settings.sections():
            section = settings[name]
            keys = {"first"} if name == _DICTIONARIES else {"of", "choices", "value"}
            if set(section) != keys:
                raise KbmtError(
                    f"[{name}] takes {', '.join(sorted(keys))}{did_you_mean(name, set(known) - {name})}", at
                )
            if name != _DICTIONARIES:
                default = Default(
                    frozenset(section["of"].split()), frozenset(section["choices"].split()), section["value"]
                )
                if default.value not in default.choices:
                    raise KbmtError(f"the value of [{name}] is one of: {section['choices']}", at)
                profile.defaults.append(default)
        present = {file.name for layer in layers for file in folders.dictionary_files(layer, language)}
        for name in set(profile.first) - present:
            raise KbmtError(f"there is no dictionary {name}{did_you_mean(name, present)}", at)
    return profile
