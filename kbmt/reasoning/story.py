"""A text that can be asked questions."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cache

from kbmt.analysis.analyzer import Names
from kbmt.base import folders
from kbmt.base.errors import KbmtError
from kbmt.base.folders import DEFAULT_LANGUAGE
from kbmt.documents.document import Document, Text, document_of
from kbmt.generation.generator import Generator
from kbmt.notations.shared.files import Paths, paths_of
from kbmt.reasoning.clauses import forms_of
from kbmt.reasoning.discourse import Discourse
from kbmt.reasoning.forms import Unusable
from kbmt.reasoning.logic import Logic
from kbmt.reasoning.parts import parts_of
from kbmt.reasoning.phrases import Phrase
from kbmt.reasoning.proofs import Reason, drawn, reasons
from kbmt.reasoning.questions import NO, UNKNOWN, YES, Inquiry
from kbmt.reasoning.texts import Texts
from kbmt.unl.graph import Graph, Node


@dataclass
class Answer:
    """`text` is yes, no, unknown, or the `phrases` with commas between them. `notes` say what got in the way."""

    question: str
    text: str
    phrases: list[str] = field(default_factory=list)
    proof: list[Reason] = field(default_factory=list, repr=False)
    notes: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        return self.text

    def why(self) -> str:
        """The proof, drawn as a tree."""
        return "\n".join(drawn(self.proof))


class Reasoner:
    """What stories can share: the rules, and the languages."""

    def __init__(self, kb: Paths, first: str | None = None) -> None:
        self.layers = folders.layers(paths_of(kb))
        self.logic, self.texts = Logic(self.layers), Texts(self.layers, first or DEFAULT_LANGUAGE)
        self.generator = cache(lambda language: Generator(language, self.layers[1:]))


_built_in = cache(Reasoner)


def reasoner_for(kb: Paths, first: str | None) -> Reasoner:
    """Project folders are read anew each time."""
    return Reasoner(projects, first) if (projects := paths_of(kb)) else _built_in((), first)


class Story:
    """`unused` has an error for each sentence that was not fully understood."""

    def __init__(
        self,
        text: Text = "",
        *,
        lang: str | None = None,
        kb: Paths = (),
        markup: str | None = None,
        subject: Names | None = None,
    ) -> None:
        self._begin(reasoner_for(kb, lang))
        self.tell(text, lang=lang, markup=markup, subject=subject)

    def _begin(self, reasoner: Reasoner) -> None:
        self._reasoner, self._discourse = reasoner, Discourse(reasoner.logic)
        self._fired: set[str] = set()
        self.unused: list[KbmtError] = []

    @classmethod
    def _of(cls, reasoner: Reasoner) -> Story:
        story = cls.__new__(cls)
        story._begin(reasoner)
        return story

    def tell(
        self, text: Text, *, lang: str | None = None, markup: str | None = None, subject: Names | None = None
    ) -> None:
        """Go on with more sentences, a file or a UNL document."""
        self._read(document_of(text, markup), lang, subject)

    def _read(self, document: Document, language: str | None, subject: Names | None = None) -> None:
        for sentence in self._reasoner.texts.sentences(document, language, subject):
            try:
                self._discourse.read(replace(sentence, analysis=None))
            except Unusable as why:
                self.unused.append(KbmtError(f"not used, as {why}: {sentence.text[:200]}", sentence.position))

    def ask(self, question: str, *, lang: str | None = None) -> Answer:
        sentences = list(self._reasoner.texts.sentences(document_of(question), lang))
        if len(sentences) != 1:
            raise KbmtError(f"a question is one sentence, and this is {len(sentences)}")
        try:
            return self._answer(question, sentences[0].graph)
        except Unusable as why:
            return Answer(question, UNKNOWN, notes=[f"the question is not understood, as {why}"])

    def _answer(self, question: str, graph: Graph) -> Answer:
        reasoner, discourse = self._reasoner, self._discourse
        entry, parts = parts_of(graph, reasoner.logic)
        if not (graph.complete and entry):
            raise Unusable(graph.incomplete)
        spoken = graph.language in folders.languages(reasoner.layers, generation=True)

        def say(phrase: Phrase, node: Node, label: str, shade: str) -> str:
            return phrase.say(
                node, lambda: reasoner.generator(graph.language if spoken else DEFAULT_LANGUAGE), label, shade
            )

        names = {
            name: discourse.references.name(name.label) for rule in reasoner.logic.book.rules for name in rule.names
        }
        rules = [rule.about(names) if rule.names else rule for rule in reasoner.logic.book.rules]
        findings, endless = [], None
        for form in forms_of(entry, parts, reasoner.logic, asking=True):
            inquiry = Inquiry(form, discourse, rules, say)
            findings.append(inquiry.answer())
            endless = endless or inquiry.endless
            self._fired |= inquiry.fired
        found = [one for one in findings if one.phrases] or [one for one in findings if one.verdict == YES][:1]
        if not found and all(one.verdict == NO for one in findings):
            found = findings
        phrases = list(dict.fromkeys(phrase for one in found for phrase in one.phrases))
        if endless and (phrases or not found):  # a yes or a no stands, but a list would have no end
            raise endless
        proof = reasons([pair for one in found for pair in one.used], discourse.sentences, reasoner.logic.meanings)
        text = ", ".join(phrases) or (found[0].verdict if found else UNKNOWN)
        return Answer(question, text, phrases, proof, [endless.message] if endless else [])
