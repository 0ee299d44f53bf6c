from __future__ import annotations

import gc
import json
import sys
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from math import isnan

import click

from kbmt.analysis.alternatives import MAX_TRIED
from kbmt.analysis.analyzer import Analyzer
from kbmt.analysis.batch import Job, Result, run_batch, run_here, write_batch
from kbmt.base import progress
from kbmt.base.errors import ignore
from kbmt.base.processes import run_in_processes
from kbmt.cli import FINDINGS, UNUSABLE
from kbmt.cli.shared import inputs, options, outputs, terminal
from kbmt.cli.shared.projects import analyzer_for
from kbmt.documents.document import Document
from kbmt.documents.excerpts import Excerpt
from kbmt.engine.language.stages import STAGES
from kbmt.engine.tracing.events import LEVELS, describe
from kbmt.notations.loading import load_analyzer, setup_for
from kbmt.notations.shared.files import GrammarFiles
from kbmt.unl.formats import join_parts, require_format, write_document

_UNCOLLECTED = 700_000  # objects, which is about as many as the remembered words take


@dataclass
class _Run:
    """One invocation: writes its results, and keeps its exit status."""

    analyzer: Analyzer
    job: Job
    strict: bool
    in_parts: bool = False  # the workers write the graphs
    status: int = 0
    count: int = 0
    reported: set[str] = field(default_factory=set)

    def _note(self, result: Result) -> Result:
        self.count += 1
        if self.job.trace and self.job.notation == "json":
            data = {"text": result.text, "trace": [event.as_data() for event in result.trace]}
            click.echo(json.dumps(data, ensure_ascii=False), err=True)
        elif self.job.trace:
            click.echo("\n".join([result.text, *describe(result.trace)]), err=True)
        if result.error and result.error.message not in self.reported:
            self.reported.add(result.error.message)
            click.echo(result.error, err=True)
            self.status = UNUSABLE
        elif self.strict and result.incomplete is not None and not result.error:
            click.echo(f"kbmt: sentence {self.count} is incomplete: {result.incomplete}", err=True)
            self.status = self.status or FINDINGS
        return result

    def write(self, results: Iterable[Result]) -> None:
        noted = map(self._note, results)
        if self.job.stop_after != STAGES[-1]:
            sys.stdout.writelines(result.written for result in noted)
        elif self.in_parts:
            sys.stdout.writelines(join_parts((result.written for result in noted), self.job.notation))
        else:
            graphs = (result.graph for result in noted if result.graph)
            sys.stdout.writelines(write_document(graphs, self.job.notation, self.analyzer._inventory))
        sys.stdout.flush()

    def results(self, sentences: Iterator[Excerpt], jobs: int, scheduler: str | None) -> Generator[Result, None, None]:
        if scheduler:
            from kbmt.analysis.cluster import run_on_cluster

            yield from run_on_cluster(self.job, sentences, scheduler)
        elif self.in_parts:
            yield from run_in_processes(partial(write_batch, self.job), enumerate(sentences, 1), jobs)
        elif jobs > 1:
            yield from run_in_processes(partial(run_batch, self.job), sentences, jobs)
        else:
            yield from run_here(self.analyzer, self.job, sentences)


@click.command("analyze", short_help="Turn text into meaning graphs.")
@click.argument("text", nargs=-1)
@options.documents
@options.lang
@options.kb
@options.grammar_files(hermeto=True)
@click.option("--lines", is_flag=True, help="Give exactly one result for each line of input.")
@options.notation
@click.option(
    "--stop-after", type=click.Choice(STAGES), default=STAGES[-1], help="Show the sentence as this stage leaves it."
)
@click.option("--strict", is_flag=True, help="Exit with status 1 if any analysis is partial.")
@click.option(
    "--min-confidence",
    metavar="P",
    type=click.FloatRange(0, 1),
    default=0.0,
    help="Mark the relations that are less sure than P.",
)
@click.option("--leave-out", is_flag=True, help="Leave those relations out instead, which makes the analysis partial.")
@click.option(
    "--alternatives",
    metavar="N",
    type=click.IntRange(0, MAX_TRIED),
    default=0,
    help="Also give up to N next best analyses.",
)
@click.option(
    "--trace",
    type=click.Choice(LEVELS),
    help="Show the stages, each firing, or every test, on standard error; as JSON with --format json.",
)
@click.option("--profile", is_flag=True, help="Show which phases and rules take the time, on standard error.")
@options.ask
@options.jobs
@click.option("--scheduler", metavar="ADDRESS", help="Work on the Dask cluster at this address.")
def command(
    text: tuple[str, ...],
    files: tuple[str, ...],
    markup: str | None,
    subjects: tuple[str, ...] | None,
    lang: str | None,
    kb: tuple[str, ...],
    grammar: GrammarFiles,
    lines: bool,
    notation: str,
    stop_after: str,
    strict: bool,
    min_confidence: float,
    leave_out: bool,
    alternatives: int,
    trace: str | None,
    profile: bool,
    ask: bool,
    jobs: int,
    scheduler: str | None,
) -> None:
    """Turn TEXT, files or standard input into meaning graphs. With no input on a terminal, ask for sentences."""
    if profile and (jobs > 1 or scheduler or trace):
        raise click.UsageError("--profile times one untraced process; leave out --jobs, --scheduler and --trace")
    if grammar and (profile or scheduler or stop_after != STAGES[-1]):
        raise click.UsageError(
            "--profile, --scheduler and --stop-after are for the built-in rules; --trace shows the stages"
        )
    if (min_confidence or alternatives) and (grammar or stop_after != STAGES[-1]):
        raise click.UsageError("--min-confidence and --alternatives are for whole analyses by native rules")
    if isnan(min_confidence):
        raise click.UsageError("--min-confidence takes a number from 0 to 1")
    if leave_out and not min_confidence:
        raise click.UsageError("--leave-out goes with --min-confidence")
    if ask and (jobs > 1 or scheduler or not setup_for(lang, grammar).offers_choices):
        raise click.UsageError("--ask goes with native rules or --t-rules, and needs one process")
    if grammar:
        setup = setup_for(lang, grammar)
        require_format(notation, f"{setup.title} grammars", setup.has_words)
    mistakes = outputs.Mistakes()
    analyzer = analyzer_for(lang, kb, grammar, mistakes)
    analyzer._choose = terminal.chooser() if ask else None
    job = Job(analyzer.lang, kb, stop_after, trace, notation, load_analyzer, (grammar, ignore))
    run = _Run(
        analyzer, replace(job, min_confidence=min_confidence, leave_out=leave_out, alternatives=alternatives), strict
    )
    # Each sentence frees itself, so the collector would only walk the growing memory of words.
    gc.set_threshold(_UNCOLLECTED, 1, 1)
    if profile:
        from kbmt.engine.running.timing import Timer

        timer = Timer(analyzer._grammar)
    if terminal.prompting(text, files):
        for line in terminal.prompted():
            run.write(run_here(analyzer, run.job, analyzer._excerpts(Document([line]), lines, subjects)))
    else:
        run.in_parts = jobs > 1 and not scheduler and run.job.is_written_apart
        documents = inputs.documents(text, files, markup, lines)
        sentences = (excerpt for document in documents for excerpt in analyzer._excerpts(document, lines, subjects))
        with closing(run.results(sentences, jobs, scheduler)) as results:
            run.write(results if trace or ask else progress.count(results, "sentences"))
        if not run.count:
            click.echo("kbmt: the input holds no text", err=True)
    if profile:
        click.echo("\n".join(timer.report()), err=True)
    sys.exit(max(run.status, mistakes.status))
