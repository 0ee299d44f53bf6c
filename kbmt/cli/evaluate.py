from __future__ import annotations

import json
from pathlib import Path

import click

from kbmt.authoring.evaluating import results, running
from kbmt.authoring.evaluating.report import Shown, report
from kbmt.authoring.tuning import suggesting
from kbmt.authoring.tuning.cases import Collector, collect
from kbmt.authoring.tuning.weights import rules_of
from kbmt.base import folders, progress
from kbmt.base.errors import KbmtError, did_you_mean
from kbmt.base.files import write_text
from kbmt.base.folders import DEFAULT_LANGUAGE
from kbmt.cli.shared import options
from kbmt.engine.language.rules import choice_of
from kbmt.engine.structure.weighing import RATE
from kbmt.notations.loading import setup_for
from kbmt.notations.shared.files import NO_FILES

_PATH = click.Path(path_type=Path)


def _suggest(
    sentences: list[running.Gold], lang: str, kb: tuple[str, ...], only: str | None, top: int, notation: str, jobs: int
) -> None:
    folders.require_language(layers := folders.layers(kb), lang)
    base = rules_of(layers, lang)
    choosing = [rule.name for rule in base.rules if (choice := choice_of(rule)) and choice.kind != RATE]
    if not choosing:
        raise KbmtError(f"no rule of the language {lang} makes a choice, so there is no evidence to suggest")
    if only and only not in choosing:
        raise KbmtError(f"there is no rule {only} that makes a choice{did_you_mean(only, choosing)}")
    seen = progress.track(collect(lang, kb, sentences, jobs, with_facts=True), "Analysing", len(sentences), least=200)
    cases, texts = [case for own in seen for case in own if only in (None, case.rule)], {one.text for one in sentences}
    examples = (example for example in setup_for(lang, NO_FILES).judged(kb) if cases and example[0] not in texts)
    suggestions = suggesting.suggest(cases, Collector(lang, kb, with_facts=True).by_examples(examples), top)
    if notation == "json":
        click.echo(json.dumps([one.as_data() for one in suggestions], ensure_ascii=False))
    elif suggestions:
        click.echo("\n".join(suggesting.written(suggestions, {one.name for one in base.evidence})))
    else:
        click.echo("No piece of evidence was found that would mend more choices than it breaks.", err=True)


@click.command("evaluate", short_help="Score analysis against a treebank or a UNL corpus, and blame the rules.")
@click.argument("gold", type=_PATH)
@options.lang
@options.kb
@click.option("--against", metavar="RUN", type=_PATH, help="Show what is mended and broken since a run that -o saved.")
@click.option(
    "--top", default=15, show_default=True, type=click.IntRange(0), help="How many kinds of error and rules to list."
)
@click.option(
    "--examples", default=2, show_default=True, type=click.IntRange(0), help="How many sentences to show for each kind."
)
@click.option(
    "--only", metavar="RULE|KIND", help="List only the errors of this rule, or of the kinds that hold these words."
)
@click.option(
    "--format", "notation", type=click.Choice(["text", "json"]), default="text", help="json has every error and rule."
)
@click.option("-o", "--output", metavar="RUN", type=_PATH, help="Also save the run, as JSON.")
@click.option(
    "--suggest",
    is_flag=True,
    help="Propose evidence for the choices instead, with what each piece would mend and break.",
)
@options.jobs
def command(
    gold: Path,
    lang: str | None,
    kb: tuple[str, ...],
    against: Path | None,
    top: int,
    examples: int,
    only: str | None,
    notation: str,
    output: Path | None,
    suggest: bool,
    jobs: int,
) -> None:
    """Analyse the sentences of GOLD, a treebank in CoNLL-U or a UNL document, and compare the results with it."""
    if output and output.resolve() == gold.resolve():
        raise click.UsageError("-o names the gold file, which would be lost")
    if suggest and (against or output):
        raise click.UsageError("--suggest makes no run to save or to compare")
    kind, sentences = running.read_gold(gold)
    if suggest:
        _suggest(sentences, lang or DEFAULT_LANGUAGE, kb, only, top, notation, jobs)
        return
    if earlier := against and results.read_run(against):
        results.require_comparable(earlier, against or gold, kind, (sentence.text for sentence in sentences))
    judge = running.Judge(lang or DEFAULT_LANGUAGE, kb)
    verdicts = progress.track(running.verdicts(judge, kb, sentences, jobs), "Evaluating", len(sentences), least=200)
    run = results.summary(gold, kind, verdicts, judge.analyzer._grammar.compiled)
    if earlier:
        run["against"] = results.difference(run, earlier)
    if output:
        write_text(output, json.dumps(run, ensure_ascii=False) + "\n")
    click.echo(
        json.dumps(run, ensure_ascii=False)
        if notation == "json"
        else "\n".join(report(run, Shown(top, examples, only)))
    )
