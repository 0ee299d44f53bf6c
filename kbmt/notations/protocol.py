"""What a notation answers for itself, so that no front end need ask which one it holds.

    Notation ── finds in a folder ──▶ Setup ── loads ──▶ Loaded ── makes ──▶ Corrector
    claims and checks files           one grammar:       reads sentences     runs one again with a
                                      tests, explains                        user's choices, and learns

A notation is a folder beside this file, whose `notation.py` defines `NOTATION`. The methods that are not
abstract do what suits a grammar that only analyses, and that reports to the tracer.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import ClassVar

from kbmt.analysis.analyzer import Analyzer
from kbmt.analysis.result import Analysis
from kbmt.base.errors import KbmtError, Position, Report, fail
from kbmt.engine.running.knowledge import Knowledge
from kbmt.engine.tracing.tracer import Tracer
from kbmt.generation.generator import Generator
from kbmt.notations.shared import explaining
from kbmt.notations.shared.correcting import Corrector
from kbmt.notations.shared.explaining import Result
from kbmt.notations.shared.files import NO_FILES, GrammarFiles
from kbmt.notations.shared.outcomes import Run
from kbmt.notations.shared.replay import Correction
from kbmt.notations.shared.testers import AnalysisTester, GenerationTester, Tester, read_examples

Projects = tuple[str, ...]  # the folders that are laid over the built-in knowledge


@dataclass(frozen=True)
class Options:
    """What a user said, besides the files to work on."""

    kb: Projects = ()
    lang: str | None = None
    files: GrammarFiles = NO_FILES
    axiom: str | None = None


@dataclass(frozen=True)
class RuleFacts:
    """`key` names the rule to `why_not`, and `traced` is what a trace calls it."""

    key: str
    name: str
    traced: str
    position: Position
    reason: str = ""


@dataclass
class Parses:
    """What a grammar that gives no graph makes of a sentence. `phrases` were found, if no tree was."""

    text: str
    count: int
    unknown: list[str]
    error: str | None
    trees: Iterator[str]
    phrases: Iterator[str]


class Loaded:
    """A grammar that is ready to read."""

    def __init__(self, analyzer: Analyzer) -> None:
        self._analyzer = analyzer

    @property
    def analyzer(self) -> Analyzer:
        return self._analyzer

    def prepare(self) -> None:
        """Read now whatever it would read later, while the files are known to be sound."""

    def hasten(self) -> None:
        """Spare from now on the work that no test looks at."""

    def warnings(self) -> Iterable[KbmtError]:
        """What is probably a slip, though all of the grammar runs."""
        return ()

    def sentences(self, lines: Iterable[str]) -> Iterator[str]:
        return self.analyzer._sentences(lines, False)

    def verdicts(self, text: str) -> Iterator[tuple[str, bool]]:
        """Each sentence of a text, with whether it is understood."""
        return ((analysis.text, analysis.complete) for analysis in self.analyzer.stream(text))

    def parses(self, sentence: str) -> list[Parses] | None:
        """None if the grammar gives graphs."""
        return None

    def corrector(self, corrections: Sequence[Correction]) -> Corrector:
        return Corrector(self.analyzer, corrections)


@dataclass
class Engines:
    """Loads the grammars that a test needs, and stops at any mistake in them."""

    kb: Projects
    quick = False  # whether to spare the tracing that shows which rules are idle

    def loaded(self, setup: Setup) -> Loaded:
        loaded = setup.load(self.kb, fail)
        loaded.hasten()
        for warning in loaded.warnings():
            raise warning
        return loaded

    def generator(self, setup: Setup) -> Generator:
        return setup.generator(self.kb, fail)


@dataclass(frozen=True)
class Setup(ABC):
    """One grammar. `path` is its file or folder, if it was found in one, and `options` those that it was found by."""

    name: str
    path: Path = Path()
    options: Options = field(default=Options(), compare=False)

    prefix: ClassVar[str]  # of its id
    title: ClassVar[str]  # the name of the notation
    offers_choices: ClassVar[bool] = False  # whether analysis calls `choose`
    has_words: ClassVar[bool] = False  # whether its analyses have a word layer
    runs_without_files: ClassVar[bool] = False  # whether it is of use with a broken file left out

    @property
    def id(self) -> str:
        return f"{self.prefix}:{self.name}"

    @property
    def label(self) -> str:
        """For a menu. With none, the name is the code of a language."""
        return self.title if self.name == "." else f"{self.title}: {self.name}"

    def belongs_to(self, folder: Path) -> bool:
        """Whether the folder that offers it has any of its files."""
        return True

    def directions(self, kb: Projects) -> list[bool]:
        """False if it analyses, and True if it generates."""
        return [False]

    # Loading

    @abstractmethod
    def load(self, kb: Projects, report: Report) -> Loaded:
        """`report` gets the lines that it runs without."""

    def generator(self, kb: Projects, report: Report) -> Generator:
        raise KbmtError(f"{self.id} cannot generate")

    def watched(self, folder: Path, generation: bool) -> list[Path] | None:
        """The files of the folder that it is loaded from, or None if it may be any."""
        return None

    def rules(self, engine: Knowledge) -> list[RuleFacts]:
        """The rules of its analyser or generator."""
        return []

    # Translating

    def writer_for(self, source: Setup) -> str | None:
        """What to call its sentence for a graph of `source`, if it can be expected to have one."""
        return None

    def memory(self) -> str | None:
        """The file of a project that keeps its post-edited sentences."""
        return None

    # Testing

    def judged(self, kb: Projects) -> Iterable[tuple[str, Callable[[Analysis], float]]]:
        """The sentences of its examples, each with what counts the faults in its analysis."""
        return ()

    def example_files(self, generation: bool) -> list[Path]:
        return []

    def affected(self, path: Path, folder: Path, current: Setup) -> list[bool]:
        """The directions whose examples bear most on a file of the folder, for a user at work on `current`."""
        return self.directions(()) if self.path.parent == path.parent else []

    def test(self, generation: bool, engines: Engines, run: Run, examples: list[Path] | None = None) -> None:
        """Generation is expected to give a sentence's block in its language, or else its {org}."""
        examples = self.example_files(generation) if examples is None else examples
        engine: Knowledge
        tester: Tester
        passages, own = read_examples(examples), set(map(str, examples))
        if generation:
            engine = generator = engines.generator(self)
            tester = GenerationTester(generator, generator.lang or "xx", own)
            passages = [p for p in passages if p.span and (p.graph.text or p.graph.translations)]
        else:
            engine = analyzer = engines.loaded(self).analyzer
            tester = AnalysisTester(analyzer, analyzer.lang, own)
            passages = [passage for passage in passages if passage.graph.text]
        run.outcomes += map(tester.filed, passages)
        if not examples:
            run.untested.append(KbmtError(self.how_to_add_examples(), Position(str(self.path))))
            return
        idle = (rule for rule in self.rules(engine) if rule.traced not in tester.fired)
        run.idle += {(Position(rule.position.path, rule.position.line), rule.name): None for rule in idle}

    def how_to_add_examples(self) -> str:
        return f"this {self.title} grammar loads, but has no examples"

    # Explaining

    def story(self, result: Result) -> list[str]:
        return explaining.story(result)

    def why(self, results: Sequence[Result], word: str) -> list[str]:
        return explaining.why(results, word)

    def why_not(self, engine: Knowledge, run: Callable[[Tracer], object], text: str, rule: str) -> list[str]:
        """`run` does the analysis or the generation of `text` again, with the tracer that it is given."""
        raise KbmtError(
            f"--why-not does not go with a {self.title} grammar; analyze --trace full lists all that it found"
        )


class Notation(ABC):
    dialect = "kbmt"  # in which its dictionaries are written
    takes_the_rest = False  # it is asked last, and so gets the files that no other claims

    @abstractmethod
    def claim(self, paths: list[Path]) -> dict[Path, str]:
        """Those of these files that are its own, each with the name of its syntax. They need not exist."""

    def recognises(self, path: Path) -> bool:
        """Whether a file that no notation claims by its name is its own by its content."""
        return False

    @abstractmethod
    def setups(self, folder: Path, paths: list[Path], options: Options) -> list[Setup]:
        """The grammars among the files that it has claimed in a folder."""

    def named(self, options: Options) -> Setup | None:
        """The grammar that a user's options name, if it is one of this notation."""
        return None

    @abstractmethod
    def check(self, paths: list[Path], alone: set[Path], options: Options, report: Report) -> None:
        """Check the files that it has claimed, and those in `options`. The user named those in `alone` one by one."""

    def misplaced(self, path: Path) -> KbmtError | None:
        """The mistake, if one of its files stands where it is never read."""
        return None
