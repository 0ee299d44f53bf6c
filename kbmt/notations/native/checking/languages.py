"""Checking some files of a language, in the light of all its others."""

from __future__ import annotations

from pathlib import Path

from kbmt.base import folders
from kbmt.base.errors import KbmtError, Report, attempt
from kbmt.base.files import is_text, read_source
from kbmt.engine.language.declarations import declared_in, inventory_of
from kbmt.engine.language.reader import read_rules
from kbmt.engine.language.stages import GENERATION_STAGES
from kbmt.engine.structure.sentence import SILENT
from kbmt.generation.profile import load_profile
from kbmt.lexicon.entry import fields_of
from kbmt.lexicon.lexicon import WORDNET, Lexicon
from kbmt.lexicon.reading import tags_of
from kbmt.lexicon.store import forgiving
from kbmt.lexicon.subjects import ALWAYS, AREA
from kbmt.notations.native.checking.declarations import check_declarations
from kbmt.notations.native.checking.entries import EntryChecker
from kbmt.notations.native.checking.rules import check_rules, names_in_use
from kbmt.notations.native.checking.terms import TermChecker
from kbmt.notations.native.checking.vocabulary import vocabulary
from kbmt.notations.native.testing import NO_SENTENCE
from kbmt.notations.shared.entries import check_entries
from kbmt.unl.reader import read_document

_READ_BY_THE_ENGINE = {
    "root",
    "pos",
    "subcat",
    "map",
    "wants",
    "ako",
    "class",
    "covers",
    "withdrawn",
    "glued",
    "says",
    "ending",
    "rows",
    "borrows",
    "default-for",
    "secondary",
    "particle",
    "upos",
    "counts",
    "fused",
    ALWAYS,
    AREA,
    SILENT,
}


def _check_examples(path: Path, language: str, report: Report) -> None:
    for passage in read_document(read_source(path)):
        if passage.error or not (passage.graph.text or language in passage.graph.translations):
            report(passage.error or KbmtError(NO_SENTENCE, passage.position))


def check_language(layers: list[Path], language: str, chosen: list[Path], report: Report) -> None:
    """Check the chosen files, in the light of all the others."""
    rule_files = [[folders.rule_files(layer, language, generation) for layer in layers] for generation in (False, True)]
    for generation, group in enumerate(rule_files):  # the shared rules alone are no grammar to check
        if language not in folders.languages(layers, bool(generation)) and not any(group[1:]):
            group[0] = []
    loaded = {path.resolve() for group in rule_files for paths in group for path in paths}
    rule_files[0].append([path for path in chosen if path.suffix.lower() == ".rules" and path.resolve() not in loaded])
    bases = [read_rules(rule_files[0], report), read_rules(rule_files[1], report, GENERATION_STAGES)]
    checker = adviser = None
    if any(base.phases for base in bases):
        inventory, lexicon = inventory_of(layers, language), Lexicon(layers, language, forgiving)
        features = [(layer, feature) for layer, store in lexicon.stores for feature in store.features()]
        if lexicon.paradigms:  # the tables give these to the forms, and the English senses lend those
            english = [
                f for _, store in Lexicon(layers, WORDNET.parent.name, forgiving).stores for f in store.features()
            ]
            features += [(0, ("row", value)) for _, (name, value) in features if name == "rows"]
            features += [(0, ("slot", " ".join(map(str, range(1, 25)))))]
            features += [(0, feature) for feature in english if feature[0] in lexicon.borrows]
            features += [
                (0, ("map", f"{pair.partition(':')[2]}:obj"))
                for _, (n, v) in features
                if n == "says"
                for pair in v.split()
            ]
        settled = {
            tag for layer, feature in features if not layer for tag in tags_of(fields_of((feature,)))
        } | _READ_BY_THE_ENGINE
        growing = not folders.is_built_in(language)
        declared = bases[0].declared.over(bases[1].declared)
        if not bases[0].phases:  # a language that is only generated
            declared = declared.over(declared_in([folders.rule_files(layer, language) for layer in layers]))
        settled.update(*(tags_of({name: tuple(one.values)}) for name, one in declared.features.items() if one.layer))
        for base, generation in zip(bases, (False, True), strict=True):
            own = base.declared.over(declared)
            known = vocabulary(base, own, tuple(feature for _, feature in features), inventory, generation, growing)
            meaningful = {*inventory.attributes, *inventory.relations, *inventory.cases, *settled}
            for error in check_rules(base, known, lexicon, meaningful, generation):
                report(error)
            for error in check_declarations(base, own, inventory):
                report(error)
        settled.update(*(names_in_use(base)[0] for base in bases))
        checker = EntryChecker(lexicon, inventory, settled, declared, growing)
        if layers[1:] and not growing and bases[0].phases:
            adviser = TermChecker(lexicon, layers, language)
        attempt(report, load_profile, layers, language)
    check_entries(
        [path for path in chosen if path.suffix.lower() == ".dic" and is_text(path, report)], report, checker, adviser
    )
    for path in (path for path in chosen if path.suffix.lower() == ".unl"):
        attempt(report, _check_examples, path, language, report)
