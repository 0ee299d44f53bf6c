"""Options that several commands have."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import click

from kbmt.documents.document import MARKUPS
from kbmt.notations.shared.files import GrammarFiles
from kbmt.unl.formats import FORMATS

MAX_JOBS = 512

Command = Callable[..., None]

lang = click.option(
    "--lang", metavar="LANG", help="The language: en, unless this or a grammar's dictionary names another."
)
kb = click.option(
    "--kb",
    multiple=True,
    metavar="DIR",
    help="A project folder to lay over the built-in knowledge. Repeatable; the last wins.",
)

files = click.option(
    "-f", "--file", "files", multiple=True, metavar="FILE", help="Read this file; - is standard input. Repeatable."
)
markup = click.option(
    "--markup",
    type=click.Choice(MARKUPS),
    help="Read the input as this.  [default: by each file's suffix, or else text]",
)
subject = click.option(
    "--subject",
    "subjects",
    multiple=True,
    metavar="NAME",
    callback=lambda _context, _option, names: names or None,
    help="Prefer the senses of this subject, such as engineering, or none. By default each text shows its own.",
)
notation = click.option(
    "--format",
    "notation",
    type=click.Choice(FORMATS),
    default="unl",
    show_default=True,
    help="How to write the results.",
)
output = click.option(
    "-o", "--output", type=click.Path(path_type=Path), metavar="FILE", help="Write to this file, in place of printing."
)
jobs = click.option(
    "--jobs",
    type=click.IntRange(1, MAX_JOBS),
    default=1,
    metavar="N",
    help="Work in N processes. The output is the same.",
)
ask = click.option("--ask", is_flag=True, help="Choose among words, heads and T-rules yourself, on the terminal.")
text_or_json = click.option(
    "--format",
    "notation",
    type=click.Choice(["text", "json"]),
    default="text",
    show_default=True,
    help="How to write the results.",
)


def documents(command: Command) -> Command:
    """The options of a command that reads prose: its files, their markup and their subject."""
    return files(markup(subject(command)))


def facts(what: str) -> Callable[[Command], Command]:
    """The options of a command that puts a question or a query to some files."""
    own = click.option("--lang", metavar="LANG", help=f"The language of the {what}. By default it is recognised.")
    other = click.option(
        "--from", "source", metavar="LANG", help="The language of the text. By default it is recognised."
    )
    return lambda command: documents(own(other(command)))


_GRAMMAR_FILES = {
    "hermeto": ("--grammar", "Use this HERMETO grammar, in place of the built-in rules."),
    "dictionary": ("--dictionary", "The dictionary of a HERMETO, IAN or EUGENE grammar. Repeatable."),
    "t_rules": ("--t-rules", "Use these T-rules of IAN or EUGENE, in place of the built-in rules. Repeatable."),
    "d_rules": ("--d-rules", "The D-rules that go with the T-rules. Repeatable."),
}


def grammar_files(hermeto: bool) -> Callable[[Command], Command]:
    """The options that name another system's files. The command gets them as one argument, `grammar`."""
    names = [name for name in _GRAMMAR_FILES if hermeto or name != "hermeto"]

    def decorate(command: Command) -> Command:
        @wraps(command)
        def bundled(**arguments: Any) -> None:
            command(grammar=GrammarFiles(**{name: arguments.pop(name) for name in names}), **arguments)

        for name in reversed(names):
            flag, text = _GRAMMAR_FILES[name]
            click.option(flag, name, multiple=True, metavar="FILE", help=text)(bundled)
        return bundled

    return decorate
