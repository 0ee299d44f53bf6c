"""Count, in a treebank, how often each word has each category and governs each preposition.

python benchmarks/word_counts.py TREEBANK > dictionaries/en/word-counts.dic
"""

from __future__ import annotations

import sys
from collections import Counter, defaultdict

from kbmt.authoring.evaluating.treebank import GoldWord, read_treebank
from kbmt.base.characters import fold

HEADER = """\
; How words are used, counted in the training file of UD English-EWT (Silveira, Dozat, Manning and colleagues, Stanford;
; CC BY-SA 4.0). `make weights` writes this file.
;   as/CATEGORY            how often this very form has the category
;   capital/CATEGORY       the same where it has a capital inside a sentence; `name` is the treebank's PROPN
;   CATEGORY/all           how often the lemma occurs in the category
;   CATEGORY/PREPOSITION   how often it then governs a phrase that follows with that preposition
"""
CATEGORIES = {"NOUN": "noun", "VERB": "verb", "AUX": "verb", "ADJ": "adj", "ADV": "adv", "ADP": "prep"}
GOVERNING = ("noun", "verb", "adj")
LEAST = 2  # uses of a word; what is seen once says little


def count(words: list[GoldWord], counts: dict[str, Counter[str]]) -> None:
    for number, word in enumerate(words, 1):
        category = CATEGORIES.get(word.upos)
        if category:
            counts[fold(word.form)][f"as/{category}"] += 1
        if number > 1 and word.form[0].isupper() and (category or word.upos == "PROPN"):
            counts[fold(word.form)][f"capital/{category or 'name'}"] += 1
        if category in GOVERNING:
            counts[fold(word.lemma)][f"{category}/all"] += 1
        phrase = words[word.head - 1]
        if word.relation == "case" and 0 < phrase.head < number:
            head = words[phrase.head - 1]
            if CATEGORIES.get(head.upos) in GOVERNING and word.form.isalpha() and word.upos == "ADP":
                counts[fold(head.lemma)][f"{CATEGORIES[head.upos]}/{fold(word.form)}"] += 1


if __name__ == "__main__":
    counted: dict[str, Counter[str]] = defaultdict(Counter)
    for tree in read_treebank(sys.argv[1]):
        count(tree.words, counted)
    print(HEADER)
    for key, own in sorted(counted.items()):
        if key.isascii() and key.isalpha() and max(own.values()) >= LEAST:
            print(f"[{key}] (counts={' '.join(f'{name}:{number}' for name, number in sorted(own.items()))})")
