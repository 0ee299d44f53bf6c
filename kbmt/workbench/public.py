"""The routes that other programs may use. docs/workbench.md describes them."""

from __future__ import annotations

import json

from flask import Blueprint

from kbmt.base.folders import DEFAULT_LANGUAGE
from kbmt.base.source import source_of
from kbmt.documents.document import document_of
from kbmt.generation.generator import Generation
from kbmt.notations.protocol import Setup
from kbmt.translation import Translator
from kbmt.unl.formats import require_format
from kbmt.unl.reader import read_document
from kbmt.workbench.bench import Bench, Data, field, route

MAX_TEXT = 200_000  # characters

routes = Blueprint("api", __name__, url_prefix="/api")


def _setup(bench: Bench, data: Data, name: str, generation: bool) -> Setup:
    return bench.setups.named(field(data, name, str, None if generation else DEFAULT_LANGUAGE), generation)


def said(bench: Bench, generation: Generation) -> Data:
    error = bench.relative(generation.error.message) if generation.error else None
    return {"text": generation.text, "notes": list(map(bench.relative, generation.notes)), "error": error}


def _answer(bench: Bench, sentences: list[Data], *used: tuple[Setup, bool]) -> Data:
    faults = [fault for setup, generation in used for fault in bench.setups.faults(setup, generation)]
    return {"sentences": sentences, "problems": list(map(bench.problem, faults))}


@route(routes, "/analyze")
def analyze(bench: Bench, data: Data) -> Data:
    setup, notation = _setup(bench, data, "lang", False), field(data, "format", str, "unl")
    require_format(notation, f"{setup.title} grammars", setup.has_words)
    text, lines = field(data, "text", str, limit=MAX_TEXT), field(data, "lines", bool, False)
    analyses = bench.setups.analyzer(setup).analyze(text, lines=lines)
    sentences = [json.loads(one.format("json")) | {"formatted": one.format(notation)} for one in analyses]
    return _answer(bench, sentences, (setup, False))


@route(routes, "/generate")
def generate(bench: Bench, data: Data) -> Data:
    generator = bench.setups.generator(setup := _setup(bench, data, "to", True))
    passages = read_document(source_of(field(data, "unl", str, limit=MAX_TEXT)))
    return _answer(bench, [said(bench, generator.say_passage(passage)) for passage in passages], (setup, True))


@route(routes, "/translate")
def translate(bench: Bench, data: Data) -> Data:
    source, target = _setup(bench, data, "from", False), _setup(bench, data, "to", True)
    analyzer, generator = bench.setups.analyzer(source), bench.setups.generator(target)
    found = Translator(analyzer, generator).sentences(document_of(field(data, "text", str, limit=MAX_TEXT)))
    return _answer(
        bench, [said(bench, one) | {"source": one.graph.text} for one in found], (source, False), (target, True)
    )
