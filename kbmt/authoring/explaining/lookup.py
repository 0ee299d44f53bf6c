"""What the dictionaries say about a form or a UW, and where they say it."""

from __future__ import annotations

from kbmt.analysis.analyzer import Analyzer
from kbmt.base import folders
from kbmt.base.characters import clean, fold
from kbmt.base.files import read_lines
from kbmt.engine.running.knowledge import Knowledge
from kbmt.engine.structure.view import describe_reading
from kbmt.lexicon.lexicon import Lexicon
from kbmt.lexicon.lines import is_comment, parse_entry
from kbmt.lexicon.names import NUMERIC_UW, SENSE_NAME
from kbmt.lexicon.reading import Reading, Sense
from kbmt.notations.shared.explaining import cite_entry
from kbmt.unl import uw as uws

_SHOWN_APART = ("pos", "ako")


def _ancestry(lexicon: Lexicon, sense: Sense) -> list[str]:
    """The names of the concepts above a sense, by the first parent of each."""
    concepts, seen = lexicon.concepts, [sense.concept]
    above = concepts.stated(sense) or concepts.synset(sense.concept)[0]
    while above and above[0] not in seen:
        seen.append(above[0])
        above = concepts.parents(above[0])
    return [(concepts.synset(concept)[1] or [uws.headword(concept)])[0] for concept in seen[1:]]


def _describe(lexicon: Lexicon, reading: Reading, senses: list[Sense]) -> list[str]:
    lines = [describe_reading(reading), *(f"  form from {cite_entry(entry)}" for entry in reading.entries)]
    for number, sense in enumerate(senses, 1):
        glosses = [lexicon.concepts.synset(sense.concept)[2], *(entry.gloss for entry in sense.entries)]
        features = [
            f"{name}={' '.join(values)}" if values else name
            for name, values in sense.fields.items()
            if name not in _SHOWN_APART
        ]
        details = {
            "gloss": "; ".join(filter(None, glosses)),
            "AKO": " > ".join(_ancestry(lexicon, sense)),
            "features": ", ".join(features),
            "from": ", ".join(map(cite_entry, sense.entries)),
        }
        lines.append(f"  {number}. {sense.uw}  {sense.name or ''}  frequency {sense.frequency}")
        lines += [f"       {title}: {text}" for title, text in details.items() if text]
    return lines


def _by_uw(knowledge: Knowledge, uw: str) -> list[tuple[Reading, list[Sense]]]:
    lexicon = knowledge._lexicon
    known = lexicon.wordnet_entry(uw)
    spellings = {uw, *((known.uw, known.id, known.concept) if known else ())}
    keys = [known.key if known else fold(uws.headword(uw))]
    keys += [fold(word) for word in lexicon.concepts.synset(uw)[1]]
    # Files are not indexed by UW, and reading them is quick enough for one question.
    for path in (path for layer in knowledge._layers for path in folders.dictionary_files(layer, knowledge.lang)):
        found = (line for line in read_lines(path) if any(text in line for text in spellings) and not is_comment(line))
        keys += [parse_entry(line).key for line in found]
    pairs = [
        (reading, [s for s in reading.senses if s.uw in spellings or s.concept == uw])
        for key in dict.fromkeys(keys)
        for reading in lexicon.lemmas(key)
    ]
    return [pair for pair in pairs if pair[1]]


def look_up(knowledge: Knowledge, text: str) -> list[str]:
    """The readings of a word, in any form, or the words that have a UW. Nothing if there are none."""
    text = " ".join(clean(text).split())
    if "(" in text or NUMERIC_UW.fullmatch(text) or SENSE_NAME.fullmatch(text):
        found = _by_uw(knowledge, text.replace(", ", ","))
    else:
        readings = (
            knowledge._readings(text) if isinstance(knowledge, Analyzer) else knowledge._lexicon.readings(fold(text))
        )
        found = [(reading, list(reading.senses)) for reading in readings]
    return [line for reading, senses in found for line in _describe(knowledge._lexicon, reading, senses)]
