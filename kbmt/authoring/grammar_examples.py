"""Running the examples of other systems' grammars."""

from __future__ import annotations

from pathlib import Path

from kbmt import folders
from kbmt.authoring.check_charts import SUFFIX
from kbmt.authoring.check_trules import DIRECTIONS, folder_files, kind_of
from kbmt.authoring.examples import GenerationTester, Tester
from kbmt.authoring.outcomes import Run
from kbmt.chart.hermeto import ChartAnalyzer
from kbmt.loading import GrammarFiles, load_analyzer, load_generator, paths_of
from kbmt.source import KbmtError, Position, fail, read_source
from kbmt.trules.pipelines import Pipeline
from kbmt.unl.reader import read_document


def holds_grammars(folder: Path) -> bool:
    return any(path.suffix.lower() == SUFFIX or kind_of(path) for path in folder.glob("*"))


def run_files(files: GrammarFiles, examples: list[Path], kb: tuple[str, ...], to: str | None, run: Run) -> None:
    """`to` is None for analysis, and "" for generating the dictionary's language.

    Generation is expected to give a sentence's block in that language, or else its {org}.
    """
    passages = [passage for path in examples for passage in read_document(read_source(path))]
    for error in filter(None, (passage.error for passage in passages)):
        raise error
    own = set(map(str, examples))
    if to is not None:
        tested: object = (generator := load_generator(to, kb, files, fail))
        speaker = GenerationTester(
            load_analyzer(None, (), GrammarFiles(), fail), generator, generator.lang or "xx", own
        )
        fired = speaker.fired
        run.outcomes += [speaker.filed(p) for p in passages if p.span and (p.graph.text or p.graph.translations)]
    else:
        tested = analyzer = load_analyzer(None, kb, files, fail)
        fired = (reader := Tester(analyzer, analyzer.lang, own)).fired
        run.outcomes += [reader.filed(passage) for passage in passages if passage.graph.text]
    if isinstance(tested, Pipeline):
        rules = [(rule.position, rule.written, rule.written) for rule in tested.grammar.index.rules]
    else:
        assert isinstance(tested, ChartAnalyzer)
        own_rules = (rule for rule in tested.definitions.rules if rule.position.path in paths_of(files.hermeto))
        rules = [(rule.position, rule.category, rule.meaning.written) for rule in own_rules]
    run.idle += {(Position(at.path, at.line), name): None for at, name, written in rules if written not in fired}


def run_direction(folder: Path, direction: str, kb: tuple[str, ...], run: Run) -> None:
    """Of a folder's T-rules, if it has any for that direction."""
    if (files := folder_files(folder, direction)).t_rules:
        others = tuple(name for name in DIRECTIONS if name != direction)
        found = (path for path in folders.files(folder, ".unl") if path.parent == folder)
        examples = [path for path in found if not path.name.lower().startswith(others)]
        run_files(files, examples, kb, "" if direction == DIRECTIONS[1] else None, run)


def run_folder(folder: Path, dictionary: GrammarFiles, kb: tuple[str, ...]) -> Run:
    """NAME.hermeto has its examples in NAME.unl. T-rules have theirs in every .unl file of the folder."""
    run = Run()
    for grammar in (path for path in folders.files(folder, SUFFIX) if path.with_suffix(".unl").is_file()):
        files = GrammarFiles(hermeto=grammar, dictionary=dictionary.dictionary)
        run_files(files, [grammar.with_suffix(".unl")], kb, None, run)
    for direction in DIRECTIONS:
        run_direction(folder, direction, kb, run)
    if not run.outcomes:
        raise KbmtError(
            "there are no examples here; a grammar NAME.hermeto has them in NAME.unl", Position(str(folder))
        )
    return run
