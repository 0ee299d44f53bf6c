"""Numbers, units, dates and codes: each input beside what its graph must hold."""

import re
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest

from kbmt import Analyzer, translate
from kbmt.base.folders import BUILT_IN
from kbmt.lexicon.lexicon import Lexicon
from kbmt.unl.graph import Graph
from kbmt.unl.uw import headword

analyzer = cache(Analyzer)


def relations(graph: Graph) -> set[str]:
    words = {node.id: headword(node.uw) for node in graph.nodes}
    return {f"{r.label}({words.get(r.source)}, {words.get(r.target)})" for r in graph.relations}


def graph_of(language: str, text: str) -> Graph:
    return analyzer(language).analyze(text, lines=True)[0].graph


ENGLISH = {
    "The freezer runs at -18 degrees.": "qua(degree, -18)",
    "The lake froze at minus ten degrees.": "qua(degree, -10)",
    "The limit (−5 V) is low.": "qua(volt, -5)",
    "The loss is -$2 million.": "qua(dollar, -2000000)",
    "The loss is -2 1/2 points.": "qua(point, -2.5)",
    "We waited two and a half hours.": "qua(hour, 2.5)",
    "Add 1 1/2 cups of flour.": "qua(cup, 1.5)",
    "Add 2 1/3 cups of water.": "qua(cup, 7/3)",
    'The board is 3/4" thick.': "qua(inch, 0.75)",
    "The motor needs 50/60 Hz.": "qua(hertz, 50/60)",
    "The plant makes 10\u2009000 units.": "qua(unit, 10000)",
    "The leak is 2.5 × 10⁻³ Pa.": "qua(pascal, 0.0025)",
    "The trip takes 3–5 days.": "qua(day, 5); fmt(5, 3)",
    "Wait between 10 and 15 minutes.": "dur(wait, minute); fmt(15, 10)",
    "Use it from -10 °C to +50 °C.": "qua(degree Celsius, 50); fmt(50, -10)",
    "It costs $500k–$2m.": "qua(dollar, 2000000); fmt(2000000, 500000)",
    "It costs $500k–2m.": "qua(dollar, 2000000); fmt(2000000, 500000)",
    "It costs $500–2 million.": "fmt(2000000, 500)",
    "Sales rose from 5 to 10 million.": "src(rise, 5000000); gol(rise, 10000000)",
    "Give 5 mg/kg to 10 mg/kg.": "fmt(10, 5); per(milligram, kilogram)",
    "It costs 1000-2000 dollars.": "fmt(2000, 1000)",
    "The baby weighs 7 lb 10 oz.": "qua(ounce, 122)",
    "Load no more than 5 kg.": "man(5, at most)",
    "The room is at 23 °C ± 2 °C.": "qua(degree Celsius, 23); man(23, plus or minus); qua(plus or minus, 2)",
    "The club paid £2m for the striker.": "qua(pound, 2000000)",
    "She earns $30k.": "qua(dollar, 30000)",
    "The fine is USD 5 million.": "qua(dollar, 5000000)",
    "Heat the oven to 180 °C.": "qua(degree Celsius, 180)",
    "Give 5 mg/kg.": "qua(milligram, 5); per(milligram, kilogram)",
    "Tighten the bolt to 25 Nm.": "qua(newton meter, 25)",
    "The wavelength is 25 nm.": "qua(nanometer, 25)",
    "The link runs at 100 Mb/s.": "qua(megabit, 100); per(megabit, second)",
    "The file is 100 MB.": "qua(megabyte, 100)",
    "Remove the 10-mm bolt.": "mod(bolt, millimeter); qua(millimeter, 10)",
    "The board is 2 in thick.": "qua(inch, 2)",
    "Put 5 in the box.": "plt(put, box)",
    "Wait 30s.": "dur(wait, second); qua(second, 30)",
    "The shop closes at 5 p.m. Tuesday.": "tim(close, 5); tim(close, Tuesday)",
    "It ends on 03/04/2027.": "tim(end, 03/04/2027)",
    "Install version 2.10.": "nam(version, 2.10)",
    "Replace bearing 6203-2RS.": "obj(replace, 6203-2RS)",
    "Edit config.yaml.": "obj(edit, config.yaml)",
    "Open C:\\Temp\\a.txt.": "obj(open, C:\\Temp\\a.txt)",
}

PORTUGUESE = {
    "Conserve o produto a −18 °C.": "man(conserve, degree Celsius); qua(degree Celsius, -18)",
    "A fábrica produz 1.234,5 toneladas.": "qua(metric ton, 1234.5)",
    "Espere uma hora e meia.": "dur(wait, hour); qua(hour, 1.5)",
    "A casa tem três quartos.": "qua(room, 3)",
    "Espere entre vinte e trinta minutos.": "fmt(30, 20)",
    "A empresa tem entre 2 e 3 mil clientes.": "fmt(3000, 2000)",
    "O prazo de 3 a 5 dias termina hoje.": "mod(deadline, day); fmt(5, 3)",
    "O projeto custa R$ 2,5 milhões.": "qua(real, 2500000)",
    "A tensão é de 220 V ± 10%.": "qua(volt, 220); qua(plus or minus, percent)",
    "O teste dura 2h.": "qua(hour, 2)",
    "A loja fecha às 14h30.": "tim(close, 14:30)",
    "Abra 192.168.100.200.": "obj(open, 192.168.100.200)",
}


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [("en", *case) for case in ENGLISH.items()] + [("pt", *case) for case in PORTUGUESE.items()],
)
def test_the_graph_holds_the_value(language: str, text: str, expected: str) -> None:
    graph = graph_of(language, text)
    assert graph.complete
    assert set(expected.split("; ")) <= relations(graph)


@pytest.mark.parametrize(
    ("language", "text", "plain"),
    [
        ("en", "It ends on 2027-03-31.", "It ends on 31 March 2027."),
        ("en", "It ends on 31/03/2027.", "It ends on 31 March 2027."),
        ("en", "It ends on 31 Mar 2027.", "It ends on 31 March 2027."),
        ("en", "The trip takes 3-5 days.", "The trip takes 3 to 5 days."),
        ("en", "The box weighs 5kg.", "The box weighs five kilograms."),
        ("pt", "O prazo termina em 03/04/2027.", "O prazo termina em 3 de abril de 2027."),
    ],
)
def test_two_spellings_give_one_graph(language: str, text: str, plain: str) -> None:
    assert relations(graph_of(language, text)) == relations(graph_of(language, plain))


@pytest.mark.parametrize(
    "text",
    ["The gap is 1,5 mm.", "The line carries 5 MV.", "The shaft is 25 +0.2/-0.1 mm.", "The site has 5m users."],
)
def test_a_doubtful_quantity_is_reported(text: str) -> None:
    assert not graph_of("en", text).complete


@pytest.mark.parametrize(
    ("language", "sentences"),
    [
        ("en", ["See Fig. 3 for details."]),
        ("en", ["The result is on p. 12 of the report."]),
        ("en", ["Order part No. 7 from the depot."]),
        ("en", ["Smith et al. found the same effect."]),
        ("en", ["Cut 2 in. from the end."]),
        ("en", ["Use a tool, e.g. The Gripper."]),
        ("en", ["The effect is known.[12]", "It is small."]),
        ("en", ["See Eq. 2.", "Ref. 4 has more."]),
        ("en", ["Apply 5 V.", "Check the fuse."]),
        ("en", ["It weighs 5 lb.", "Remove it."]),
        ("en", ["Wait 5 min.", "3 LEDs flash."]),
        ("en", ["She ate a fig.", "It was good."]),
        ("pt", ["Veja o art. 5 da lei."]),
        ("pt", ["Use frutas, p. ex. maçãs."]),
        ("pt", ["O efeito é conhecido.[12]", "Ele é pequeno."]),
        ("pt", ["Use máx. 5 kg.", "Pare."]),
    ],
)
def test_running_text_is_cut_between_its_sentences(language: str, sentences: list[str]) -> None:
    assert [analysis.text for analysis in analyzer(language).analyze(" ".join(sentences))] == sentences


@pytest.mark.parametrize(
    ("symbol", "amount", "in_base_units"),
    [("kg", 2, "2"), ("mg", 500, "0.0005"), ("ft", 3, "0.9144"), ("°f", 212, "373.15"), ("kph", 36, "10")],
)
def test_a_unit_converts_by_its_fields(symbol: str, amount: int, in_base_units: str) -> None:
    readings = Lexicon([BUILT_IN], "en").readings(symbol)
    fields = next(sense.fields for reading in readings for sense in reading.senses if "factor" in sense.fields)
    value = amount * Fraction(fields["factor"][0]) + Fraction(fields.get("offset", ("0",))[0])
    assert value == Fraction(in_base_units)


@pytest.mark.parametrize("language", ["en", "pt"])
def test_every_symbol_is_read_as_its_own_unit(language: str) -> None:
    listed = (BUILT_IN / "dictionaries" / language / "units.dic").read_text(encoding="utf-8")
    lexicon = Lexicon([BUILT_IN], language, borrowing=True)
    frame = {"en": "It is 25 {}", "pt": "Ana tem 25 {}"}[language]
    for symbol, name in re.findall(r"^\[(.+?)\] (.+?) \(pos=noun, unit-symbol", listed, re.MULTILINE):
        units = {s.uw for reading in lexicon.lemmas(name.lower()) for s in reading.senses if "factor" in s.fields}
        assert units & {node.uw for node in graph_of(language, frame.format(symbol)).nodes}, symbol


def test_a_project_adds_a_unit(tmp_path: Path) -> None:
    folder = tmp_path / "dictionaries" / "en"
    folder.mkdir(parents=True)
    (folder / "units.dic").write_text(
        '[decanewton] "decanewton(icl>unit)" (pos=noun, dimension=force, factor=10, ako=unit)\n'
        "[daN] decanewton (pos=noun, unit-symbol, homograph)\n"
    )
    graph = Analyzer("en", kb=[tmp_path]).analyze("The rope holds 5–8 daN.")[0].graph
    assert {"qua(decanewton, 8)", "fmt(8, 5)"} <= relations(graph)


@pytest.mark.parametrize("text", ["The balance is -50 dollars.", "Ann has 102084071 stamps."])
def test_a_figure_is_said_as_it_is(text):
    [said] = translate(text, to="en")
    assert (said.text.replace(",", ""), said.notes) == (text, [])
