"""Compile Princeton's WordNet 3.0 files into a store. This runs when the package is built.

The spelling of the UWs is a file format (docs/dictionaries.md): a change here breaks stored UNL.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from configparser import ConfigParser
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from kbmt.lexicon.entry import Entry, Features
from kbmt.lexicon.lines import parse_features
from kbmt.lexicon.names import DIGITS, concept_key
from kbmt.lexicon.records import entry_records
from kbmt.lexicon.store import write_store

ORIGIN = "WordNet 3.0"
_FILES = {"1": ("noun", "n"), "2": ("verb", "v"), "3": ("adj", "a"), "4": ("adv", "r")}


@dataclass
class Synset:
    id: str  # the numeric UW
    domain: str
    words: list[str]
    markers: list[str]
    pointers: dict[str, list[str]]
    frames: list[tuple[int, int]]  # (frame, number of the word that has it, or 0 for all)
    gloss: str

    @property
    def parents(self) -> list[str]:
        return self.pointers.get("@", []) + self.pointers.get("@i", [])


@dataclass
class WordSense:
    synset: Synset
    place: int  # of the word in its synset
    name: str  # dog.n.01
    number: int
    count: int

    @property
    def word(self) -> str:
        return self.synset.words[self.place]


def _lines(path: Path) -> Iterator[str]:
    with open(path, encoding="utf-8") as file:
        yield from (line for line in file if not line.startswith(" "))


def _read_synsets(folder: Path) -> dict[str, Synset]:
    domains = [line.split()[1].partition(".")[2].lower() for line in _lines(folder / "lexnames")]
    synsets = {}
    for digit, (name, _) in _FILES.items():
        for line in _lines(folder / f"data.{name}"):
            data, _, gloss = line.partition("|")
            offset, domain, _, size, *rest = data.split()
            end = 2 * int(size, 16)
            words = [word.replace("_", " ").rstrip(")").partition("(") for word in rest[:end:2]]
            frames_at = end + 1 + 4 * int(rest[end])
            pointers = defaultdict(list)
            for at in range(end + 1, frames_at, 4):
                pointers[rest[at]].append(DIGITS[rest[at + 2]] + rest[at + 1])
            frames = [(int(rest[at + 1]), int(rest[at + 2], 16)) for at in range(frames_at + 1, len(rest), 3)]
            synsets[digit + offset] = Synset(
                digit + offset,
                domains[int(domain)],
                [word[0] for word in words],
                [word[2] for word in words],
                dict(pointers),
                frames,
                re.split(r'[;:] *"', gloss)[0].strip(),
            )
    return synsets


def _read_senses(folder: Path, synsets: dict[str, Synset]) -> dict[str, list[WordSense]]:
    counts = {}
    for line in _lines(folder / "index.sense"):
        key, offset, _, count = line.split()
        lemma, _, code = key.partition("%")
        counts[lemma, code[0].replace("5", "3") + offset] = int(count)
    senses = defaultdict(list)
    for digit, (name, letter) in _FILES.items():
        for line in _lines(folder / f"index.{name}"):
            lemma, _, size, *rest = line.split()
            word = lemma.replace("_", " ")
            for number, offset in enumerate(rest[-int(size) :], 1):
                synset = synsets[digit + offset]
                place = (synset.words if word in synset.words else [w.lower() for w in synset.words]).index(word)
                frequency = counts.get((lemma, synset.id), 0)
                senses[word].append(WordSense(synset, place, f"{lemma}.{letter}.{number:02}", number, frequency))
    return senses


def _spellings(sense: WordSense, synsets: dict[str, Synset]) -> Iterator[str]:
    """The UWs that a sense may have, shortest first. The last is unique."""
    synset, own = sense.synset, sense.word.lower()

    def others(*ids: str) -> list[str]:
        return [word for id in ids for word in synsets[id].words if word.lower() != own]

    above = synset.parents[:1]
    while above and not others(*above):
        above = synsets[above[0]].parents[:1]
    relation = "iof" if "@i" in synset.pointers and "@" not in synset.pointers else "icl"
    first = f"{relation}>{others(*above)[0] if above else _FILES[synset.id[0]][0]}"
    yield f"{sense.word}({first})"
    opposites = synset.pointers.get("!", [])
    similar = [] if opposites else synset.pointers.get("&", [])
    for label, ids in (("equ", [synset.id]), ("ant", opposites), ("equ", similar)):
        yield from (f"{sense.word}({first},{label}>{word})" for word in others(*ids))
    yield f"{sense.word}({first},equ>{synset.id})"


def _features(settings: ConfigParser, section: str, key: str) -> Features:
    return parse_features(tuple(settings[section][key].split(",")))


def _sense_features(sense: WordSense, settings: ConfigParser) -> Features:
    synset = sense.synset
    features = [*_features(settings, "categories", _FILES[synset.id[0]][0]), ("domain", synset.domain)]
    marks = [
        "instance" if "@i" in synset.pointers else "",
        "capital" if sense.word != sense.word.lower() else "",
        synset.markers[sense.place],
    ]
    for mark in filter(None, marks):
        features += _features(settings, "marks", mark)
    for frame, word in synset.frames:
        if word in (0, sense.place + 1):
            features += _features(settings, "frames", str(frame))
    return tuple(dict.fromkeys(features))


def _sense_entries(senses: list[WordSense], synsets: dict[str, Synset], settings: ConfigParser) -> list[Entry]:
    """The entries of one word. The more frequent sense has first claim to a short UW."""
    uws: dict[str, str] = {}
    taken: set[str] = set()
    for sense in sorted(senses, key=lambda s: (-s.count, s.number, s.synset.id)):
        uws[sense.name] = next(uw for uw in _spellings(sense, synsets) if uw.lower() not in taken)
        taken.add(uws[sense.name].lower())
    return [
        Entry(
            s.word,
            s.name,
            "",
            uws[s.name],
            _sense_features(s, settings),
            frequency=s.count,
            path=ORIGIN,
            concept=s.synset.id,
        )
        for s in senses
    ]


def _form_entries(folder: Path, settings: ConfigParser) -> Iterator[Entry]:
    for name, _ in _FILES.values():
        for line in _lines(folder / f"{name}.exc"):
            form, *lemmas = (word.replace("_", " ") for word in line.split())
            ending = next(end for end in settings[f"forms.{name}"] if end == "*" or form.endswith(end))
            features = _features(settings, "categories", name) + _features(settings, f"forms.{name}", ending)
            yield from (Entry(form, lemma=lemma, features=features, path=ORIGIN) for lemma in lemmas if lemma != form)


def _kinds_below(synsets: dict[str, Synset]) -> Counter[str]:
    """For each concept, how many are kinds of it. Names do not count."""
    below: Counter[str] = Counter()
    for synset in synsets.values():
        above = list(synset.pointers.get("@", []))
        for id in above:
            above += [parent for parent in synsets[id].parents if parent not in above]
        below.update(above)
    return below


def compile_wordnet(folder: Path, settings_file: Path, target: Path) -> None:
    settings = ConfigParser(delimiters="=", interpolation=None)
    settings.read_string(settings_file.read_text("utf-8"))
    synsets = _read_synsets(folder)
    words = _read_senses(folder, synsets).values()
    entries = chain(*(_sense_entries(senses, synsets, settings) for senses in words), _form_entries(folder, settings))
    below = _kinds_below(synsets)
    concepts = ((concept_key(id), (s.parents, s.words, s.gloss, below[id])) for id, s in sorted(synsets.items()))
    write_store(target, chain(concepts, entry_records(entries)))
