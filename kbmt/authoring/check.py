"""Finding every problem in rules, dictionaries and example files in one run."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from kbmt import folders
from kbmt.authoring import project
from kbmt.authoring.check_charts import SUFFIX, chart_files, check_hermeto, check_hupars, is_configuration
from kbmt.authoring.check_entries import EntryChecker, check_entries
from kbmt.authoring.check_rules import check_rules, names_in_use
from kbmt.authoring.check_trules import DIRECTIONS, check_trules, folder_files, kind_of
from kbmt.authoring.examples import NO_SENTENCE
from kbmt.authoring.grammar_examples import holds_grammars
from kbmt.authoring.stories import check_reasoning
from kbmt.authoring.vocabulary import vocabulary
from kbmt.engine.grammar import GENERATION_STAGES
from kbmt.engine.reader import read_rules
from kbmt.engine.sentence import SILENT
from kbmt.generation.profile import load_profile
from kbmt.lexicon.entry import fields_of
from kbmt.lexicon.lexicon import WORDNET, Lexicon
from kbmt.lexicon.reading import tags_of
from kbmt.lexicon.store import Store, compiled
from kbmt.loading import GrammarFiles, paths_of
from kbmt.source import KbmtError, Position, Report, attempt, draft_of, file_errors, ignore, read_source
from kbmt.unl.inventory import load_inventory
from kbmt.unl.reader import read_document

_SUFFIXES = (".rules", ".dic", ".unl", SUFFIX)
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
    SILENT,
}


def _is_text(path: Path, report: Report) -> bool:
    errors: list[KbmtError] = []
    attempt(errors.append, read_source, path)
    for error in errors:
        report(error)
    return not errors


def _forgiving(paths: list[Path]) -> Store:
    """The store of whatever can be read. The mistakes are reported when the files are checked."""
    with suppress(KbmtError):
        return compiled(paths)
    return compiled([path for path in paths if _is_text(path, ignore)] or [Path(os.devnull)], ignore)


def _check_examples(path: Path, language: str, report: Report) -> None:
    for passage in read_document(read_source(path)):
        if passage.error or not (passage.graph.text or language in passage.graph.translations):
            report(passage.error or KbmtError(NO_SENTENCE, passage.position))


def _check_language(layers: list[Path], language: str, chosen: list[Path], report: Report) -> None:
    """Check the chosen files, in the light of all the others."""
    rule_files = [[folders.rule_files(layer, language, generation) for layer in layers] for generation in (False, True)]
    for generation, group in enumerate(rule_files):  # the shared rules alone are no grammar to check
        if language not in folders.languages(layers, bool(generation)) and not any(group[1:]):
            group[0] = []
    loaded = {path.resolve() for group in rule_files for paths in group for path in paths}
    rule_files[0].append([path for path in chosen if path.suffix.lower() == ".rules" and path.resolve() not in loaded])
    bases = [read_rules(rule_files[0], report), read_rules(rule_files[1], report, GENERATION_STAGES)]
    checker = None
    if any(base.phases for base in bases):
        inventory, lexicon = load_inventory(layers), Lexicon(layers, language, _forgiving)
        features = [(layer, feature) for layer, store in lexicon.stores for feature in store.features()]
        if lexicon.paradigms:  # the tables give these to the forms, and the English senses lend those
            english = [
                f for _, store in Lexicon(layers, WORDNET.parent.name, _forgiving).stores for f in store.features()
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
        for base, generation in zip(bases, (False, True), strict=True):
            known = vocabulary(base, tuple(feature for _, feature in features), inventory, generation)
            for error in check_rules(
                base, known, lexicon, {*inventory.attributes, *inventory.relations, *settled}, generation
            ):
                report(error)
        checker = EntryChecker(lexicon, inventory, settled.union(*(names_in_use(base)[0] for base in bases)))
        attempt(report, load_profile, layers, language)
    check_entries(
        [path for path in chosen if path.suffix.lower() == ".dic" and _is_text(path, report)], checker, report
    )
    for path in (path for path in chosen if path.suffix.lower() == ".unl"):
        attempt(report, _check_examples, path, language, report)


def _files(path: Path) -> list[Path]:
    with file_errors(path, "check this"):
        if draft_of(path) is None:
            path.stat()
    if not path.is_dir():
        if path.suffix.lower() not in _SUFFIXES and not kind_of(path) and not is_configuration(path):
            raise KbmtError(
                f"only folders, HUpars configurations and {', '.join(_SUFFIXES)}, .trules and .drules files can be checked;"
                " name other T-rules with --t-rules",
                Position(str(path)),
            )
        return [path]
    homes = [path / part for part in folders.PARTS] if project.is_project(path) else [path]
    return [
        file
        for home in homes
        for file in (
            *chart_files(home),
            *(f for f in folders.files(home, "") if f.suffix.lower() in _SUFFIXES or kind_of(f)),
        )
    ]


def check(
    paths: Sequence[Path], kb: Iterable[str], language: str, grammar: GrammarFiles, axiom: str
) -> tuple[list[KbmtError], int]:
    """The problems, in the order of the files, and the number of files that were checked.

    A file outside any project folder is checked as a file of `language`.
    """
    errors: list[KbmtError] = []
    groups: dict[tuple[Path | None, str], list[Path]] = defaultdict(list)
    every = list(dict.fromkeys(file for path in paths for file in _files(path)))
    dictionaries = paths_of(grammar.dictionary)
    named = (*paths_of(grammar.t_rules), *paths_of(grammar.d_rules))
    if named or (dictionaries and not every):
        attempt(errors.append, check_trules, grammar, errors.append)
    for file in every:
        if kind := kind_of(file):  # with the files beside it, unless it was named alone
            alone = GrammarFiles(dictionary=dictionaries, **{kind: file})
            for files in [alone] if file in paths else [folder_files(file.parent, name) for name in DIRECTIONS]:
                attempt(errors.append, check_trules, files, errors.append)
            continue
        if file.suffix.lower() == SUFFIX:
            attempt(errors.append, check_hermeto, file, dictionaries, language, kb, errors.append)
            continue
        if file.suffix.lower() not in _SUFFIXES:
            attempt(errors.append, check_hupars, file, axiom, errors.append)
            continue
        if file.suffix.lower() == ".dic" and holds_grammars(file.parent):  # its categories are that grammar's own
            attempt(errors.append, check_entries, [file], None, errors.append)
            continue
        folder, own = project.locate(file)
        if folder and not own:
            errors.append(
                KbmtError(
                    "this file is never read: it belongs in a language's folder, such as en/", Position(str(file))
                )
            )
        members = project.sharing(folder, own) if folder and own else []
        for member in members or [language if own in (None, folders.SHARED) else str(own)]:
            groups[folder, member].append(file)
    for (folder, own), chosen in groups.items():
        layers = folders.layers([*kb, *([folder] if folder else [])])
        if own == folders.REASONING:
            lexicon = Lexicon(layers, WORDNET.parent.name, _forgiving)
            attempt(errors.append, check_reasoning, layers, lexicon, errors.append)
            continue
        attempt(errors.append, _check_language, layers, own, chosen, errors.append)
    unique = {(error.position, error.message): error for error in errors}.values()
    places = [(error.position or Position(""), error) for error in unique]
    ordered = sorted(places, key=lambda pair: (pair[0].path, pair[0].line, pair[0].column))
    return [error for _, error in ordered], len(every) + len(named) + len(dictionaries)
