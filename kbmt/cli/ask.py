from __future__ import annotations

import json
from dataclasses import asdict

import click

from kbmt.base.errors import KbmtError
from kbmt.cli.shared import inputs, options, outputs, terminal
from kbmt.cli.shared.projects import hint_at_project
from kbmt.reasoning.questions import UNKNOWN
from kbmt.reasoning.story import Answer, Reasoner, Story


def _as_json(answer: Answer, story: Story) -> str:
    data = asdict(answer)
    unused = [{"place": str(error.position), "message": error.message} for error in story.unused]
    return json.dumps(
        {"question": data.pop("question"), "answer": data.pop("text"), **data, "unused": unused}, ensure_ascii=False
    )


@click.command("ask", short_help="Answer a question about a text, with the proof.")
@click.argument("words", metavar="[QUESTION]", nargs=-1)
@options.facts("question")
@options.kb
@click.option("--why", is_flag=True, help="Show the sentences, is-a links and rules that prove the answer.")
@options.text_or_json
def command(
    words: tuple[str, ...],
    files: tuple[str, ...],
    markup: str | None,
    subjects: tuple[str, ...] | None,
    lang: str | None,
    source: str | None,
    kb: tuple[str, ...],
    why: bool,
    notation: str,
) -> None:
    """Answer QUESTION from the facts in text or UNL files, or in standard input.

    The first line is yes, no, unknown, or the answering phrases. With files and no QUESTION, each line of standard
    input is one.
    """
    if not words and (not files or "-" in files):
        raise click.UsageError("give a question, and the facts with -f FILE")
    hint_at_project(kb)
    story = Story._of(Reasoner(kb, lang))
    for document in inputs.facts(files, markup):
        story._read(document, source, subjects)
    for error in story.unused:
        click.echo(error, err=True)
    if words:
        questions = (line for text in inputs.texts(words, ()) for line in [" ".join(text)])
    else:
        typed = terminal.prompted("Type a question. Ctrl-D ends.") if terminal.on_terminal() else inputs.lines_of("-")
        questions = (line for line in typed if line.strip())
    mistakes = outputs.Mistakes()
    for question in questions:
        try:
            answer = story.ask(question, lang=lang)
        except KbmtError as error:
            if len(words) == 1:
                raise
            mistakes(error)
            answer = Answer(question, UNKNOWN)
        for note in answer.notes:
            click.echo(f"kbmt: {note}", err=True)
        click.echo(_as_json(answer, story) if notation == "json" else answer.text)
        if why and answer.proof and notation != "json":
            click.echo(answer.why())
    mistakes.exit()
