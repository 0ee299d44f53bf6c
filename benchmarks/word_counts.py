"""Count how words are used in a treebank: their categories, what they govern, and what they modify."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from kbmt.authoring.evaluating.treebank import GoldWord
from kbmt.base.characters import fold
from kbmt.lexicon.lexicon import Lexicon

HEADER = """\
; How words are used, counted in the training file of UD English-EWT (Silveira, Dozat, Manning and colleagues, Stanford;
; CC BY-SA 4.0). `make weights` writes this file. A key with /not counts the times that it could have been so, and was not.
; Of a form:         as/CATEGORY, capital/CATEGORY   it has the category; so with a capital inside a sentence (name is PROPN)
;                    tensed                          a past form is the verb of a clause, and no participle without one
;                    describes                       a participle hangs from a noun, and not from a verb
;                    tight                           as the first of three words, it modifies the second
;                    precedes/FORM, follows/FORM     it stands before or after a noun, a plural, a verb, a form in -s, -ed
;                                                    or -ing, an adj, an adv or a prep
; Of a lemma:        CATEGORY/PREPOSITION            it governs the phrase that follows; inf and that stand for clauses
;                    under/PREPOSITION               with that preposition, it depends on a noun rather than on a verb
;                    object, clause                  the verb has an object, or a clause as one
;                    compound                        as the middle one of three nouns, it heads the first
; Of a preposition:  host/CATEGORY/DOMAIN            a word of this WordNet domain governs it
;                    object/DOMAIN                   with a noun of this domain, it depends on a noun
; Of an adverb:      before/CATEGORY, after/CATEGORY it modifies the phrase that it stands before or after
"""
CATEGORIES = {"NOUN": "noun", "VERB": "verb", "AUX": "verb", "ADJ": "adj", "ADV": "adv", "ADP": "prep"}
PHRASES = {"NOUN": "noun", "PROPN": "noun", "PRON": "pron", "NUM": "num", "VERB": "verb", "ADJ": "adj", "ADV": "adv"}
OPEN = ("PROPN", "NUM", "X")  # neighbours that are not counted
MARKS = (",", ".", "!", "?", ":", "-", "'s")
LEAST = 2  # counts of a word; what is seen once says little

Counts = dict[str, Counter[str]]
Fact = tuple[str, str, bool]  # a word, a key, and whether it was so


def form_of(word: GoldWord) -> str | None:
    category = "noun" if word.upos == "PROPN" else CATEGORIES.get(word.upos)
    if word.upos == "AUX":
        return None
    if category == "verb" and "Tense=Past" in word.features:
        return "ed"
    if category == "verb" and fold(word.form) != word.lemma:
        return "ing" if word.form.endswith("ing") else "s"
    return "plural" if category == "noun" and "Number=Plur" in word.features else category


class Tree:
    def __init__(self, words: list[GoldWord], lexicon: Lexicon) -> None:
        self.words, self.lexicon = dict(enumerate(words, 1)), lexicon
        self.below: dict[int, dict[str, int]] = defaultdict(dict)
        for number, word in self.words.items():
            self.below[word.head][word.relation.partition(":")[0]] = number

    def category(self, number: int) -> str:
        return PHRASES.get(self.words[number].upos, "") if number in self.words else ""

    def lemma(self, number: int) -> str:
        return fold(self.words[number].lemma)

    def domain(self, number: int) -> str:
        readings = (r for r in self.lexicon.readings(self.lemma(number)) if r.pos == self.category(number))
        return next((domain for reading in readings for domain in reading.values("domain")), "")

    def open_before(self, number: int) -> Iterator[int]:
        """The heads that are open on the left of a word, nearest first."""
        above = number - 1
        while above and self.words[above].upos == "PUNCT":
            above -= 1
        while 0 < above < number:
            if self.category(above):
                yield above
            above = self.words[above].head

    def contest(self, opener: int, phrase: int, kind: str) -> Iterator[Fact]:
        """Each open head gets its turn until one takes the phrase."""
        head, rivals = self.words[phrase].head, list(self.open_before(opener))
        if head not in rivals:
            return
        for rival in rivals[: rivals.index(head) + 1]:
            yield self.lemma(rival), f"{self.category(rival)}/{kind}", rival == head
            yield kind, f"host/{self.category(rival)}/{self.domain(rival)}".rstrip("/"), rival == head
        if (
            self.category(rivals[0]) == "noun"
            and "verb" in map(self.category, rivals)
            and self.category(phrase) != "verb"
        ):
            yield self.lemma(phrase), f"under/{kind}", self.category(head) == "noun"
            yield kind, f"object/{self.domain(phrase)}".rstrip("/"), self.category(head) == "noun"

    def adverb(self, number: int) -> Iterator[Fact]:
        word, following = self.words[number], number + 1
        while following in self.words and number < self.words[following].head != following:
            if self.category(self.words[following].head) == "verb" and self.category(following):
                break
            following = self.words[following].head
        heads = [number + 1, following, word.head if word.head > number and self.category(word.head) == "noun" else 0]
        for other in dict.fromkeys(filter(self.category, heads)):
            marked = number < self.below[other].get("case", 0) < other
            yield fold(word.form), f"before/{'prep' if marked else self.category(other)}", word.head == other
        if self.category(number - 1):
            yield fold(word.form), f"after/{self.category(number - 1)}", word.head == number - 1

    def verb(self, number: int) -> Iterator[Fact]:
        word, below = self.words[number], self.below[number]
        if "Voice=Pass" not in word.features:
            yield self.lemma(number), "object", "obj" in below
            yield self.lemma(number), "clause", "ccomp" in below
        if "Tense=Past" in word.features and "aux" not in below and word.relation != "conj":
            yield fold(word.form), "tensed", "VerbForm=Fin" in word.features
        if word.relation in ("acl", "advcl") and below.keys().isdisjoint(("mark", "aux", "nsubj")):
            yield fold(word.form), "describes", word.relation == "acl"

    def facts(self) -> Iterator[Fact]:
        for number, word in self.words.items():
            form, category = fold(word.form), CATEGORIES.get(word.upos)
            if category:
                yield form, f"as/{category}", True
            if shape := form_of(word):
                for key, other in (("precedes", number - 1), ("follows", number + 1)):
                    if other in self.words and self.words[other].upos not in OPEN:
                        yield fold(self.words[other].form), f"{key}/{shape}", True
            if number > 1 and word.form[0].isupper() and (category or word.upos == "PROPN"):
                yield form, f"capital/{category or 'name'}", True
            if word.relation in ("case", "mark") and number < word.head and form.isalpha():
                yield from self.contest(number, word.head, "inf" if word.upos == "PART" else form)
            if word.upos == "ADV":
                yield from self.adverb(number)
            if word.upos == "VERB":
                yield from self.verb(number)
            if (
                word.relation in ("compound", "amod")
                and self.category(number + 1) == self.category(number + 2) == "noun"
            ):
                yield self.lemma(number + 1), "compound", word.head == number + 1
                yield form, "tight", word.head == number + 1


def count(sentences: Iterable[list[GoldWord]], lexicon: Lexicon) -> Counts:
    counts: Counts = defaultdict(Counter)
    for words in sentences:
        for word, key, held in Tree(words, lexicon).facts():
            counts[word][key if held else f"{key}/not"] += 1
    return counts


def is_kept(word: str, own: Counter[str]) -> bool:
    return (word.isascii() and word.isalpha() or word in MARKS) and max(own.values(), default=0) >= LEAST


def written(header: str, counts: Counts) -> str:
    lines = (
        f"[{word}] (counts={' '.join(f'{key}:{number}' for key, number in sorted(own.items()))})\n"
        for word, own in sorted(counts.items())
        if is_kept(word, own)
    )
    return f"{header}\n{''.join(lines)}"
