"""Look-up through the layers of dictionaries: project folders, the built-in files, and WordNet.

The lines about one word combine. With `[fly] (pos=verb, wants=sub:animal)` in a file, WordNet
still supplies the senses of the verb, and each of them gains that field.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from functools import cache, lru_cache
from pathlib import Path
from typing import Final

from kbmt.base.characters import fold
from kbmt.base.folders import BUILT_IN, dictionary_files
from kbmt.lexicon.concepts import Concepts
from kbmt.lexicon.entry import OWN_TERM, Entry, Features, class_key, fields_of
from kbmt.lexicon.names import NUMERIC_UW, SENSE_NAME
from kbmt.lexicon.paradigms import DEFAULT, Paradigms
from kbmt.lexicon.reading import Fields, Reading, Sense, by_rank, overlay, tags_of
from kbmt.lexicon.store import Store, compiled
from kbmt.lexicon.subjects import Subjects
from kbmt.unl import uw as uws
from kbmt.unl.graph import Graph

WORDNET: Final = BUILT_IN / "dictionaries" / "en" / "wordnet.db"
REMEMBERED: Final = 16_000  # words; past that the memory of look-ups starts afresh
_GRACE: Final = 2000  # more words, after which it does so without being asked
BASE: Final[Fields] = {"base": ()}
SECONDARY: Final = "secondary"  # the feature of an entry that ranks below all the others
_FIRST_PIECE: Final = re.compile(r"[^\W\d_]+|\d+|\S")


class Line:
    """An entry as look-up sees it."""

    def __init__(self, entry: Entry, layer: int, fields: Fields, tags: frozenset[str], imported: bool = False) -> None:
        self.entry, self.fields, self.tags = entry, fields, tags
        self.layer = layer  # 0 for what is built in, then 1, 2… for the project folders; -1 for a secondary entry
        self.imported = imported  # a project's secondary entry
        categories = fields.get("pos")
        self.pos = categories[0] if categories else ""
        self.is_sense = bool(entry.uw or (entry.id and SENSE_NAME.fullmatch(entry.id)))
        self.is_form = bool(entry.lemma) and not self.is_sense


class Word:
    def __init__(
        self, lemmas: tuple[Reading, ...], forms: list[Line], follows: frozenset[str], counts: dict[str, int]
    ) -> None:
        self.lemmas = lemmas  # the readings of which this is the base form
        self.forms, self.follows, self.counts = forms, follows, counts
        self.readings: tuple[Reading, ...] | None = None  # worked out when they are asked for


_NO_FOLLOWERS: Final = frozenset[str]()
_NO_WORD: Final = Word((), [], _NO_FOLLOWERS, {})


class Lexicon:
    """The vocabulary of one language. Keys are folded words, as `source.fold` gives them."""

    def __init__(
        self,
        layers: list[Path],
        language: str,
        compile: Callable[[list[Path]], Store] = compiled,
        borrowing: bool = False,
    ) -> None:
        """A `borrowing` lexicon, which is one for analysis, takes fields from the English senses."""
        self._english = (
            Lexicon(layers, WORDNET.parent.name, compile) if borrowing and language != WORDNET.parent.name else None
        )
        self._layers, self._compile = layers, compile
        self.wordnet = Store(WORDNET)
        self.stores = [
            (layer, compile(paths))
            for layer, folder in reversed(list(enumerate(layers)))
            if (paths := dictionary_files(folder, language))
        ]
        self.has_wordnet = WORDNET.parent.name == language
        if self.has_wordnet:
            self.stores.append((0, self.wordnet))
        self.concepts = Concepts(self)
        self.subjects = Subjects(self, self.concepts.is_a)
        self._words: dict[str, Word] = {}
        self.forms = lru_cache(maxsize=REMEMBERED)(self._forms)
        self._classes: dict[str, Fields] = {}
        self._fields: dict[Features, tuple[Fields, frozenset[str]]] = {}
        # These are made when they are first asked for. Compiled, a cached_property would make them every time.
        self._other: Lexicon | None = None
        self._paradigms: Paradigms | None = None
        self._marked_terms: dict[str, list[str]] | None = None
        self._borrows: set[str] | None = None

    @property
    def _in_english(self) -> Lexicon:
        if self._other is None:
            self._other = self._english or Lexicon(self._layers, WORDNET.parent.name, self._compile)
        return self._other

    def lemmas(self, key: str) -> tuple[Reading, ...]:
        """The readings of which `key` is the base form."""
        return self._word(key).lemmas

    def follows(self, key: str) -> frozenset[str]:
        """The words that can come after `key` in a multiword entry."""
        return self._word(key).follows

    def counts(self, key: str) -> dict[str, int]:
        """What has been counted of a word in a corpus. The counts of all layers add up."""
        return self._word(key).counts

    def readings(self, key: str) -> tuple[Reading, ...]:
        """The readings of `key` as a base form, and as a form that the dictionary lists."""
        word = self._word(key)
        if word.readings is None:
            found = list(word.lemmas)
            for line in word.forms:
                roots = [r for r in self.lemmas(fold(line.entry.lemma)) if line.pos in (r.pos, "")]
                found += [root.inflected(line.fields, (line.entry,)) for root in roots]
            if self.paradigms and " " not in key:
                found = self._by_paradigm(key, found)
            word.readings = by_rank(found)
        return word.readings

    @property
    def paradigms(self) -> Paradigms:
        if self._paradigms is None:
            names = [] if self.has_wordnet else self.class_names()
            self._paradigms = Paradigms({name: self.class_fields(name) for name in names})
        return self._paradigms

    def _by_paradigm(self, key: str, found: list[Reading]) -> list[Reading]:
        """With a reading for each cell of a table that holds the word. A table's first cell may be the lemma."""
        for lemma, cell in self.paradigms.lemmas(key):
            for root in (root for root in self.lemmas(lemma) if f"class={cell.paradigm}" in root.tags):
                form: Fields = {"row": (cell.row,), "slot": (str(cell.slot),)}
                if cell.first and root in found:
                    found[found.index(root)] = root.inflected(form | BASE)
                else:
                    found.append(root.inflected(form))
        return found

    def _forms(self, lemma: str) -> list[tuple[str, Reading]]:
        """The listed forms of a lemma, those of the upper layers first."""
        keys = dict.fromkeys(key for _, store in self.stores for key in store.forms_of(lemma))
        return [(key, r) for key in keys for r in self.readings(key) if r.entries and fold(r.lemma) == lemma]

    def expressing(self, english: str) -> list[Reading]:
        """The lemmas that may have a sense whose UW has this headword."""
        keys = dict.fromkeys([english, *(key for _, store in self.stores for key in store.words_for(english))])
        return [reading for key in keys for reading in self.lemmas(key)]

    def wordnet_entry(self, name: str) -> Entry | None:
        """WordNet's entry for a UW or a sense's name such as dog.n.01; for a numeric UW, its first word's."""
        if NUMERIC_UW.fullmatch(name):
            words = self.concepts.synset(name)[1]
            return next((e for word in words[:1] for e in self.wordnet.entries(fold(word)) if e.concept == name), None)
        named = SENSE_NAME.fullmatch(name)
        entries = self.wordnet.entries(fold(named[1].replace("_", " ") if named else uws.headword(name)))
        return next((entry for entry in entries if name.lower() in (entry.id, entry.uw.lower())), None)

    def name_senses(self, graphs: list[Graph]) -> None:
        """Give each node whose UW is one of WordNet's the name of that sense."""
        entry_of = cache(self.wordnet_entry)
        for node in (node for graph in graphs for node in graph.nodes):
            entry = entry_of(node.uw) if "(" in node.uw or NUMERIC_UW.fullmatch(node.uw) else None
            node.sense = entry.id if entry else node.sense

    def english_nouns(self, word: str) -> tuple[Sense, ...]:
        """The senses of a common noun. The names of concepts are English in every language."""
        if not self.has_wordnet:
            return self._in_english.english_nouns(word)
        return tuple(s for r in self.lemmas(word) if r.pos == "noun" and "proper" not in r.tags for s in r.senses)

    @property
    def marked_terms(self) -> dict[str, list[str]]:
        """The terms that text arrives cut apart in, such as O-ring and Fig., by their first pieces and longest first."""
        if self._marked_terms is not None:
            return self._marked_terms
        found: dict[str, list[str]] = {}
        headwords = {headword for layer, store in self.stores for headword in store.marked(only_terms=not layer)}
        for headword in sorted(headwords, key=lambda headword: (-len(headword), headword)):
            if first := _FIRST_PIECE.match(fold(headword)):
                found.setdefault(first[0], []).append(headword)
        self._marked_terms = found
        return found

    def class_names(self, projects_only: bool = False) -> list[str]:
        stores = (store for layer, store in self.stores if layer or not projects_only)
        return [key.removeprefix(class_key("")) for store in stores for key in store.keys(class_key(""))]

    def class_fields(self, name: str) -> Fields:
        """The fields of `[] {name} (…)`, with those of the classes that it names in turn."""
        if name not in self._classes:
            self._classes[name] = {}  # classes may form a cycle
            fields: Fields = {}
            for _, store in self.stores:
                for entry in store.entries(class_key(name)):
                    fields = overlay(fields, self._with_classes(fields_of(entry.features)))
            self._classes[name] = fields
        return self._classes[name]

    def _with_classes(self, fields: Fields) -> Fields:
        for name in fields.get("class", ()):
            inherited = self.class_fields(name)
            patterns = dict.fromkeys(fields.get("pattern", ()) + inherited.get("pattern", ()))
            inherited = {name: values for name, values in inherited.items() if name != DEFAULT}
            fields = overlay(fields, inherited) | ({"pattern": tuple(patterns)} if patterns else {})
        return fields

    def _line(self, entry: Entry, layer: int) -> Line:
        known = self._fields.get(entry.features)
        if known is None:
            fields = self._with_classes(fields_of(entry.features))
            known = self._fields[entry.features] = fields, tags_of(fields)
        fields, tags = known
        return Line(entry, -1 if SECONDARY in fields else layer, fields, tags, SECONDARY in fields and layer > 0)

    def make_room(self) -> bool:
        """Forget all words if there are too many, and say so. Those who hold on to readings ask between sentences."""
        if len(self._words) < REMEMBERED:
            return False
        self._words.clear()
        self._fields.clear()
        self.concepts.forget()
        return True

    def _word(self, key: str) -> Word:
        word = self._words.get(key)
        if word is None:
            if len(self._words) >= REMEMBERED + _GRACE:
                self.make_room()
            word = self._words[key] = self._load(key)
        return word

    def _load(self, key: str) -> Word:
        lines: list[Line] = []
        follows: list[str] = []
        counts = _NO_WORD.counts
        for layer, store in self.stores:
            entries, following, counted = store.record(key)
            if counted:
                counts = counts | {k: n + counts.get(k, 0) for k, n in counted.items()} if counts else counted
            follows += following
            above = [line for line in lines if line.is_form or "withdrawn" in line.fields]
            for entry in entries:
                line = self._line(entry, layer)
                if not (above and any(_hides(upper, line) for upper in above)):
                    lines.append(line)
        if not (lines or follows or counts or self.paradigms):
            return _NO_WORD
        by_category: dict[str, list[Line]] = {}
        forms: list[Line] = []
        for line in lines:
            if "withdrawn" not in line.fields:
                (forms if line.entry.lemma and line.is_form else by_category.setdefault(line.pos, [])).append(line)
        readings = [reading for pos, group in by_category.items() for reading in self._combine(key, pos, group)]
        return Word(by_rank(readings), forms, frozenset(follows) if follows else _NO_FOLLOWERS, counts)

    def _combine(self, key: str, pos: str, lines: list[Line]) -> list[Reading]:
        """The readings from the lines of one word and category, which come upper layers first."""
        if self._english and not all(line.imported for line in lines):  # in analysis, those only fill gaps
            lines = [line for line in lines if not line.imported]
        if not self.has_wordnet:
            lines = [self._with_grammar(key, line, lines) for line in sorted(lines, key=lambda line: -line.layer)]
        general: dict[tuple[str, bool], list[Line]] = {}
        senses: dict[str, list[Line]] = {}
        known = {line.entry.id: line.entry.uw for line in lines if line.entry.concept}
        for line in lines:
            entry = line.entry
            if entry.uw or line.is_sense:
                senses.setdefault(entry.uw or known.get(entry.id, entry.id), []).append(line)
            else:
                general.setdefault((entry.headword, "proper" in line.tags), []).append(line)

        # Spellings that differ in case are different words (china, China), and so are a name and
        # a common word (French the sculptor, French the language).
        words: dict[tuple[str, bool], list[list[Line]]] = {}
        for group in senses.values():
            last = group[-1]
            words.setdefault((last.entry.lemma or last.entry.headword, "proper" in last.tags), []).append(group)
        for word in [word for word in general if words and word not in words and not word[1]]:
            nearest = (word[0], True) if (word[0], True) in words else next(iter(words))
            if _is_one_word(word[0], nearest[0]):
                general.setdefault(nearest, []).extend(general.pop(word))
        return [
            self._reading(key, word[0], pos, general.get(word, []), words.get(word, [])) for word in words | general
        ]

    def _with_grammar(self, key: str, line: Line, lines: list[Line]) -> Line:
        """A line that states only its category takes what the word's lines in other layers all state.
        One that names no paradigm gets the default for its ending."""
        fields = line.fields
        if _is_bare(line) and (full := [o.fields.items() for o in lines if o.layer != line.layer and not _is_bare(o)]):
            fields = fields | dict(field for field in full[0] if all(field in other for other in full))
        named = "class" in fields or any(
            "class" in other.fields for other in lines if not (line.is_sense and other.is_sense)
        )
        if not named and "proper" not in line.tags:
            if name := self.paradigms.default(line.pos, key.partition(" ")[0]):
                fields = self._with_classes(fields | {"class": (name,)})
        if self._english and line.is_sense:
            said = [pair.partition(":") for pair in fields.get("says", ())]
            fields = overlay(fields, {"map": tuple(f"{how}:{label}" for label, _, how in said)} if said else {})
            fields = overlay(fields, self._borrowed(line.entry, line.pos, self._english))
        return line if fields is line.fields else Line(line.entry, line.layer, fields, tags_of(fields))

    @property
    def borrows(self) -> set[str]:
        if self._borrows is None:
            self._borrows = {one for name in self.class_names() for one in self.class_fields(name).get("borrows", ())}
        return self._borrows

    def _borrowed(self, entry: Entry, pos: str, english: Lexicon) -> Fields:
        """Those fields of an entry's English sense that a class names in `borrows`."""
        source = self.wordnet_entry(entry.uw or entry.id)
        uw, word = (source.uw, source.headword) if source else (entry.uw, uws.headword(entry.uw))
        readings = sorted(english.lemmas(fold(word)), key=lambda reading: reading.pos != pos)
        senses = (sense for reading in readings for sense in reading.senses if sense.uw == uw)
        return next(({k: v for k, v in sense.fields.items() if k in self.borrows} for sense in senses), {})

    def _reading(self, key: str, lemma: str, pos: str, general: list[Line], groups: list[list[Line]]) -> Reading:
        shared: Fields = {}
        for line in general:
            shared = overlay(shared, line.fields)
        senses = [self._sense(group, shared, general) for group in groups]
        shared_tags = general[0].tags if len(general) == 1 else tags_of(shared)
        if not groups or ("proper" in shared_tags and "ako" in shared):
            uw = uws.quote(lemma) if "proper" in shared_tags else uws.for_text(lemma)
            entries = tuple(line.entry for line in general)
            rank = (general[0].layer, general[0].entry.priority or 0)
            senses = [Sense(uw, None, uw, shared, {}, frozenset(), entries[0].frequency or 0, rank, entries)]
        if len(senses) > 1:
            senses.sort(key=_standing, reverse=True)

        tags = set().union(*{line.tags for group in groups for line in group if line.entry.concept})
        if general:  # what a file says about the whole word replaces what WordNet says
            tags = {tag for tag in tags if tag.partition("=")[0] not in shared} | shared_tags
        tags.update(*(line.tags for group in groups for line in group if not line.entry.concept))
        tags.add(f"lemma={fold(lemma) if senses[0].entries[0].lemma else key}")
        if senses[0].rank[0] >= 0:
            tags.discard(SECONDARY)
        is_own = senses[0].rank[0] > 0
        if is_own:
            tags.add(OWN_TERM)
        if (
            pos == "noun"
            and (groups or is_own)
            and lemma != lemma.lower()
            and not (is_own and _is_heading(lemma, tags))
        ):
            tags.add("capitalized")
        stated = next((line.entry.frequency for line in general if line.entry.frequency is not None), None)
        frequency = sum(sense.frequency for sense in senses) if stated is None else stated
        tags.add("base")
        return Reading(lemma, pos, tuple(senses), BASE, frozenset(tags), frequency)

    def _sense(self, lines: list[Line], shared: Fields, general: list[Line]) -> Sense:
        top, bottom = lines[0], lines[-1]
        if top.entry.concept:  # only WordNet speaks of it, as of nearly every sense
            entry = top.entry
            fields, entries = overlay(shared, top.fields), (entry, *[line.entry for line in general])
            return Sense(
                entry.uw, entry.id, entry.concept, fields, top.fields, top.tags, entry.frequency or 0, (0, 0), entries
            )
        source: Entry | None = bottom.entry
        if NUMERIC_UW.fullmatch(bottom.entry.uw):
            source = None
        elif not bottom.entry.concept:  # a new word, which may still stand for one of WordNet's senses
            source = self.wordnet_entry(bottom.entry.uw or bottom.entry.id)
        uw = source.uw if source else bottom.entry.uw or uws.for_text(bottom.entry.headword)
        own, fields = (
            bottom.fields,
            overlay(shared, bottom.fields) if bottom.entry.concept else overlay(bottom.fields, shared),
        )
        for line in reversed(lines[:-1]):
            own, fields = overlay(line.fields, own), overlay(line.fields, fields)
        frequency = next((line.entry.frequency for line in lines if line.entry.frequency is not None), 0)
        priority = next((line.entry.priority for line in lines if line.entry.priority is not None), 0)
        concept = source.concept if source else uw
        named = source or (self.wordnet_entry(uw) if NUMERIC_UW.fullmatch(uw) else None)
        name = named.id if named else None
        tags = bottom.tags if top is bottom else tags_of(own)
        entries = tuple([line.entry for line in lines + general])
        return Sense(uw, name, concept, fields, own, tags, frequency, (top.layer, priority), entries)


def _standing(sense: Sense) -> tuple[int, int, int, int]:
    return *sense.rank, sense.frequency, -int((sense.name or "00")[-2:])


def _is_heading(lemma: str, tags: Collection[str] = ()) -> bool:
    """A glossary may give a common word a capital, which is no part of its spelling as those of Nm and PSU are."""
    return len(lemma) > 3 and lemma[1:].islower() and "proper" not in tags and not lemma.endswith(".")


def _is_one_word(own: str, other: str) -> bool:
    """Of two spellings that differ in case. [zib] is not the unit ZiB, and [Nm] is not the unit nm."""
    return own == other or (other.islower() and _is_heading(own)) if own.islower() or other.islower() else True


def _is_bare(line: Line) -> bool:
    return line.fields.keys() <= {"pos", SECONDARY}


def _hides(upper: Line, lower: Line) -> bool:
    """Whether a form or a withdrawal in an upper layer puts a line out of use."""
    if upper.pos not in (lower.pos, ""):
        return False
    if upper.is_form:
        return lower.is_form and fold(lower.entry.lemma) == fold(upper.entry.lemma)
    if upper.is_sense:
        return lower.entry.uw == upper.entry.uw if upper.entry.uw else lower.entry.id == upper.entry.id
    return True
