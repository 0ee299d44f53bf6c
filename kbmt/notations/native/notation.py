"""The native rules behind the protocol. A setup is a language."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from kbmt.analysis.analyzer import Analyzer
from kbmt.analysis.result import Analysis
from kbmt.base import folders, projects
from kbmt.base.errors import KbmtError, Position, Report, attempt
from kbmt.base.folders import DEFAULT_LANGUAGE
from kbmt.engine.running.knowledge import Knowledge
from kbmt.engine.tracing.tracer import Tracer
from kbmt.generation.generator import Generation, Generator
from kbmt.generation.profile import PROFILE, load_profile, profile_file
from kbmt.lexicon.lexicon import WORDNET
from kbmt.notations.native import explaining
from kbmt.notations.native.checking.languages import check_language
from kbmt.notations.native.learning import Learner
from kbmt.notations.native.testing import AnalysisExamples, GenerationExamples, own_files, run_examples
from kbmt.notations.native.why_not import why_not
from kbmt.notations.protocol import Engines, Loaded, Notation, Options, Projects, RuleFacts, Setup
from kbmt.notations.shared.correcting import Corrector
from kbmt.notations.shared.explaining import Result
from kbmt.notations.shared.outcomes import Run
from kbmt.notations.shared.replay import Correction

_SYNTAXES = {".rules": "rules", ".dic": "dictionary", ".unl": "unl"}
_HOMES = {".rules": "knowledge_base", ".dic": "dictionaries"}


class _Loaded(Loaded):
    def prepare(self) -> None:
        self.analyzer._traced  # noqa: B018  (compiled on first use)

    def hasten(self) -> None:
        self.analyzer._rating = False

    def corrector(self, corrections: Sequence[Correction]) -> Corrector:
        return Learner(self.analyzer, corrections)


class Language(Setup):
    title = "native"
    offers_choices = True
    has_words = True
    runs_without_files = True

    @property
    def id(self) -> str:
        return self.name

    @property
    def label(self) -> str:
        return ""

    def belongs_to(self, folder: Path) -> bool:
        return self.name in projects.languages(folder)

    def directions(self, kb: Projects) -> list[bool]:
        layers = folders.layers(kb)
        return [generation for generation in (False, True) if self.name in folders.languages(layers, generation)]

    def load(self, kb: Projects, report: Report) -> Loaded:
        return _Loaded(Analyzer(self.name, kb))

    def generator(self, kb: Projects, report: Report) -> Generator:
        return Generator(self.name, kb)

    def judged(self, kb: Projects) -> Iterable[tuple[str, Callable[[Analysis], float]]]:
        from kbmt.notations.native.judging import judged

        return judged(folders.layers(kb), self.name)

    def watched(self, folder: Path, generation: bool) -> list[Path]:
        paths = [
            *folders.rule_files(folder, self.name, generation),
            *folders.dictionary_files(folder, self.name),
            *folders.dictionary_files(folder, DEFAULT_LANGUAGE),
            *folders.files(folder / "knowledge_base", ".txt"),
        ]
        if generation:
            paths += [profile_file(folder, self.name), *folders.memory_files(folder, self.name)]
        return paths

    def rules(self, engine: Knowledge) -> list[RuleFacts]:
        rules = sorted(engine._traced.compiled, key=lambda rule: rule.name)
        return [RuleFacts(r.name, r.name, r.name, Position(r.path, r.line), r.reason) for r in rules]

    def writer_for(self, source: Setup) -> str:
        return self.name

    def memory(self) -> str:
        return f"dictionaries/{self.name}/memory.unl"

    def affected(self, path: Path, folder: Path, current: Setup) -> list[bool]:
        (project, home), languages = projects.locate(path), projects.languages_of(path)
        if project != folder or not home or self.name != (current.id if current.id in languages else languages[0]):
            return []
        if folders.GENERATION in path.relative_to(folder).parts:
            return [True]
        return [False] if path.suffix.lower() == ".rules" else [False, True]

    def test(self, generation: bool, engines: Engines, run: Run, examples: list[Path] | None = None) -> None:
        layers = folders.layers(engines.kb)
        own = own_files(layers[-1], self.name)
        tester: AnalysisExamples | GenerationExamples
        if generation:
            english = engines.loaded(Language(WORDNET.parent.name)).analyzer
            tester = GenerationExamples(english, engines.generator(self), self.name, own)
        else:
            tester = AnalysisExamples(engines.loaded(self).analyzer, self.name, own)
        tester.quick = engines.quick
        run_examples(tester, layers, run)

    def story(self, result: Result) -> list[str]:
        return explaining.story(result) if isinstance(result, Analysis) else explaining.generation_story(result)

    def why(self, results: Sequence[Result], word: str) -> list[str]:
        if generations := [result for result in results if isinstance(result, Generation)]:
            return explaining.why_said(generations, word)
        return explaining.why([result for result in results if isinstance(result, Analysis)], word)

    def why_not(self, engine: Knowledge, run: Callable[[Tracer], object], text: str, rule: str) -> list[str]:
        return why_not(engine, run, text, rule)


class Native(Notation):
    takes_the_rest = True

    def claim(self, paths: list[Path]) -> dict[Path, str]:
        found = ((path, "text" if path.name == PROFILE else _SYNTAXES.get(path.suffix.lower())) for path in paths)
        return {path: syntax for path, syntax in found if syntax}

    def setups(self, folder: Path, paths: list[Path], options: Options) -> list[Setup]:
        layers = folders.layers(options.kb)
        names = {*folders.languages(layers), *folders.languages(layers, generation=True)}
        return [Language(name) for name in sorted(names, key=lambda name: (name != DEFAULT_LANGUAGE, name))]

    def named(self, options: Options) -> Setup | None:
        return None if options.files else Language(options.lang or DEFAULT_LANGUAGE)

    def check(self, paths: list[Path], alone: set[Path], options: Options, report: Report) -> None:
        """A file outside any project folder is checked as a file of the language in `options`."""
        groups: dict[tuple[Path | None, str], list[Path]] = defaultdict(list)
        for path in paths:
            folder, home = projects.locate(path)
            if folder and not home and not (path.name == folders.RETIRED and folder.resolve() == folders.BUILT_IN):
                report(_never_read(path, "a language's folder, such as en/"))
            members = projects.sharing(folder, home) if folder and home else []
            for member in members or [home if home and home != folders.SHARED else options.lang or DEFAULT_LANGUAGE]:
                groups[folder, member].append(path)
        for (folder, language), chosen in groups.items():
            layers = folders.layers([*options.kb, *([folder] if folder else [])])
            if all(path.name == PROFILE for path in chosen):
                attempt(report, load_profile, layers, language)
            else:
                attempt(report, check_language, layers, language, chosen, report)

    def misplaced(self, path: Path) -> KbmtError | None:
        home = _HOMES.get(path.suffix.lower())
        return _never_read(path, f"a folder such as {home}/en/") if home and not projects.locate(path)[0] else None


def _never_read(path: Path, home: str) -> KbmtError:
    return KbmtError(f"this file is never read: it belongs in {home}", Position(str(path)))


NOTATION = Native()
