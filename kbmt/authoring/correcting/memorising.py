"""Keeping a post-edited sentence in the project's memory."""

from __future__ import annotations

from dataclasses import replace

from kbmt.authoring.editing.workspace import Workspace
from kbmt.base.errors import KbmtError
from kbmt.base.source import source_of, splice
from kbmt.notations.protocol import Setup
from kbmt.notations.shared.correcting import passage_text
from kbmt.unl.graph import Graph
from kbmt.unl.reader import plain, read_document
from kbmt.unl.shape import meaning_key


def memorise(workspace: Workspace, target: Setup, graph: Graph, sentence: str) -> tuple[str, int]:
    """Makes this the language's sentence for the graph. Returns the name of the file, and the line."""
    if not (sentence := " ".join(sentence.split())) or not graph.nodes:
        raise KbmtError("the memory needs a graph and a sentence for it")
    if not (name := target.memory()):
        raise KbmtError("only kbmt's own languages have a memory")
    file, language = workspace.read(name), target.name
    source = plain(source_of(file.text))
    known = [p for p in read_document(source) if not p.error and meaning_key(p.graph) == meaning_key(graph)]
    if known:
        line, text = known[-1].position.line, splice(source.text, [known[-1].translated(language, sentence)]) + "\n"
    else:
        passage = passage_text(replace(graph, translations={language: sentence}))
        line, text = file.text.count("\n") + 1, f"{file.text}[S]\n{passage}\n[/S]\n"
    workspace.save(file.name, text, file.version)
    return file.name, line
