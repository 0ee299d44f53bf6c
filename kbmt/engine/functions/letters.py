"""Letters

These work on a node's word, which is its text in lower case with straight quotes. Where the address
is a count `k`, the node is node 0.
"""

from __future__ import annotations

import unicodedata
from typing import Final

from kbmt.base.regexes import matcher
from kbmt.engine.language.registry import function
from kbmt.engine.structure.sentence import Node, Sentence
from kbmt.engine.structure.tags import MAX_WORD
from kbmt.lexicon.reading import Reading

_UNSPELLED: Final = str.maketrans("", "", ". ")


@function("word", "test", values="features", prefix="word=", exact=True)
def word(sentence: Sentence, node: Node, words: frozenset[str]) -> bool:
    """The word is one of these."""
    return node.has(words)


@function("word", "action", values="words", count=1)
def respell(sentence: Sentence, node: Node, words: tuple[str, ...]) -> bool:
    """Make this the word. The node's text stays as it was written."""
    return node.respell(words[0])


@function("suffix", "test", subject="count", values="words")
def suffix(sentence: Sentence, node: Node, count: int, endings: tuple[str, ...]) -> bool:
    """The last k letters are one of these."""
    return node.word[-count:] in endings


@function("prefix", "test", subject="count", values="words")
def prefix(sentence: Sentence, node: Node, count: int, beginnings: tuple[str, ...]) -> bool:
    """The first k letters are one of these."""
    return node.word[:count] in beginnings


@function("match", "test", values="pattern")
def match(sentence: Sentence, node: Node, patterns: tuple[str, ...]) -> bool:
    """The whole word matches one of these regular expressions. A match may take half a second."""
    return node.exists and len(node.word) <= MAX_WORD and any(matcher(pattern)(node.word) for pattern in patterns)


@function("written", "test", values="pattern", other="to")
def written(sentence: Sentence, node: Node, patterns: tuple[str, ...], last: Node) -> bool:
    """The text from node n to node m, as it was written, matches one of these regular expressions. Letter case counts."""
    if not (node.exists and last.exists and 0 < last.end - node.start <= MAX_WORD):
        return False
    return any(matcher(pattern)(sentence.text[node.start : last.end]) for pattern in patterns)


def _spelled(node: Node, features: frozenset[str]) -> tuple[Reading, ...]:
    caseless = node.text.lower() == node.text.upper()  # a mark, which a rule may have respelled
    text = unicodedata.normalize("NFC", node.word if caseless else node.text).translate(_UNSPELLED)
    return tuple(
        reading
        for reading in node.cohort.having(features).readings
        if text == (reading.entries[0].headword if reading.entries else reading.lemma).translate(_UNSPELLED)
    )


@function("spelled", "test", values="features", prefix="")
def is_spelled(sentence: Sentence, node: Node, features: frozenset[str]) -> bool:
    """A reading with one of these features has the text's own letter case in the dictionary: `mW`, and not `MW`.
    Points and spaces are ignored."""
    return bool(_spelled(node, features))


@function("spelled", "action", values="features")
def keep_spelled(sentence: Sentence, node: Node, features: frozenset[str]) -> bool:
    """Keep only those readings."""
    kept = _spelled(node, features)
    return len(kept) < len(node.cohort.readings) and node.read_as(node.cohort.only(kept))


@function("extract", "action", values="pattern", count=1)
def extract(sentence: Sentence, node: Node, patterns: tuple[str, ...]) -> bool:
    """If the whole word matches this regular expression, keep only what its groups match."""
    found = matcher(patterns[0])(node.word)
    return found is not None and node.respell("".join(found.groups("")))


@function("cut-suffix", "action", subject="count")
def cut_suffix(sentence: Sentence, node: Node, count: int) -> bool:
    """Take off the last k letters, if any would be left."""
    return node.respell(node.word[:-count])


@function("cut-prefix", "action", subject="count")
def cut_prefix(sentence: Sentence, node: Node, count: int) -> bool:
    """Take off the first k letters, if any would be left."""
    return node.respell(node.word[count:])


@function("append", "action", values="words", count=1)
def append(sentence: Sentence, node: Node, letters: tuple[str, ...]) -> bool:
    """Add letters at the end."""
    return node.respell(node.word + letters[0])


@function("prepend", "action", values="words", count=1)
def prepend(sentence: Sentence, node: Node, letters: tuple[str, ...]) -> bool:
    """Add letters at the start."""
    return node.respell(letters[0] + node.word)


@function("replace", "action", values="words", count=2)
def replace(sentence: Sentence, node: Node, letters: tuple[str, ...]) -> bool:
    """Replace the first letters with the second, wherever they occur."""
    if node.word.count(letters[0]) * (len(letters[1]) - len(letters[0])) > MAX_WORD:
        return False
    return node.respell(node.word.replace(letters[0], letters[1]))
