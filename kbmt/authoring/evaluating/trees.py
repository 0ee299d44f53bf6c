"""Comparing a word layer with a gold tree, as the CoNLL 2018 shared task does."""

from __future__ import annotations

from collections import defaultdict

from kbmt.analysis.result import Analysis
from kbmt.analysis.words.layer import kept
from kbmt.authoring.evaluating.decisions import CATEGORY, EXTENT, HEAD, LABEL, TAG, Decisions
from kbmt.authoring.evaluating.treebank import GoldTree, GoldWord
from kbmt.authoring.evaluating.verdicts import Fault, Verdict
from kbmt.unl.formats.conllu import relation_of, tokens, upos_of
from kbmt.unl.graph import Word

SCORES = ("Words", "UPOS", "Lemmas", "UAS", "LAS")


def aligned(words: list[Word], gold: list[GoldWord]) -> dict[int, int]:
    """The id of the gold word for each word that has one. Within a token of several words, the form decides."""
    by_span = defaultdict(list)
    for number, wanted in enumerate(gold, 1):
        by_span[wanted.span].append(number)
    found = {0: 0}
    for token in tokens(words):
        whole = token[0].span[0], token[-1].span[1]
        for word in token:
            offered = by_span[word.span] or by_span[whole]
            alone = len(offered) == 1 and gold[offered[0] - 1].span == word.span and len(token) == 1
            if number := next((n for n in offered if alone or gold[n - 1].form.lower() == word.text.lower()), 0):
                found[word.id] = number
                offered.remove(number)
    return found


class _Blame:
    """The rules behind each word of an analysis."""

    def __init__(self, analysis: Analysis, decisions: Decisions) -> None:
        self.tree, self.last = analysis._tree, decisions.last
        self.nodes = kept(self.tree) if self.tree else []

    def rule(self, kind: str, word: Word) -> str | None:
        if not self.tree:
            return None
        node = self.nodes[word.id - 1]
        whole = self.tree.wholes[node]
        if kind == LABEL:
            return self.last.get((LABEL, node.up))
        if kind == CATEGORY:
            return self.last.get((CATEGORY, whole)) or self.last.get((TAG, node))
        if kind == EXTENT or self.tree.wholes.get(node.head) is whole:
            return self.last.get((EXTENT, whole))
        above = self.tree.wholes.get(node.head)
        # A link that the syntax made is its rule's, whichever way round the treebank has it.
        for below, head in ((whole, above), (above, whole)):
            if below and self.tree.syntax.states.get(below, (None,))[0] is head and head:
                return self.last.get((HEAD, below))
        return self.last.get((HEAD, node)) or self.last.get((HEAD, whole))


def _named(gold: list[GoldWord], number: int) -> str:
    return f"“{gold[number - 1].form}”" if number else "nothing"


def _judge(
    verdict: Verdict, blame: _Blame, word: Word, words: list[Word], gold: list[GoldWord], ids: dict[int, int]
) -> None:
    number = ids[word.id]
    wanted, counts = gold[number - 1], verdict.counts
    name, relation, given = _named(gold, number), wanted.relation.partition(":")[0], relation_of(word).partition(":")[0]
    right_tag, right_head = upos_of(word) == wanted.upos, ids.get(word.head) == wanted.head
    counts.update(
        Words=1,
        UPOS=right_tag,
        Lemmas=wanted.lemma in (word.lemma, "_"),
        UAS=right_head,
        LAS=right_head and given == relation,
    )
    fault = None if right_tag else Fault(f"{wanted.upos} taken for {upos_of(word)}", f"category {number}", name)
    verdict.judge(blame.rule(CATEGORY, word), fault)
    if right_head:
        verdict.judge(blame.rule(HEAD, word), None)
        detail = f"{name}, under {_named(gold, wanted.head)}"
        fault = None if given == relation else Fault(f"{relation} labelled {given}", f"link {number}", detail)
        verdict.judge(blame.rule(LABEL, word), fault)
    elif word.relation == "fragment":
        verdict.judge(
            None,
            Fault(f"{relation} left unattached", f"link {number}", f"{name} belongs to {_named(gold, wanted.head)}"),
        )
    else:
        head = f"“{words[word.head - 1].text}”" if word.head else "nothing"
        detail = f"{name} hangs from {head}, and not from {_named(gold, wanted.head)}"
        verdict.judge(blame.rule(HEAD, word), Fault(f"{relation} with the wrong head", f"link {number}", detail))


def compare_tree(analysis: Analysis, gold: GoldTree, decisions: Decisions) -> Verdict:
    words, verdict = analysis.words, Verdict(gold.text, gold.line)
    ids, blame = aligned(words, gold.words), _Blame(analysis, decisions)
    verdict.counts.update(gold=len(gold.words), given=len(words))
    for word in (word for word in words if word.id in ids):
        _judge(verdict, blame, word, words, gold.words, ids)
    found = set(ids.values())
    for number, wanted in (pair for pair in enumerate(gold.words, 1) if pair[0] not in found):
        over = [word for word in words if word.span[0] < wanted.span[1] and wanted.span[0] < word.span[1]]
        detail = f"“{wanted.form}” is cut as {' | '.join(word.text for word in over[:8])}"
        verdict.judge(
            blame.rule(EXTENT, over[0]) if over else None, Fault("word cut otherwise", f"link {number}", detail)
        )
    return verdict


def tree_scores(counts: dict[str, int]) -> dict[str, float]:
    """F1 over the words, as percentages."""
    return {name: 200 * counts.get(name, 0) / max(1, counts.get("gold", 0) + counts.get("given", 0)) for name in SCORES}
