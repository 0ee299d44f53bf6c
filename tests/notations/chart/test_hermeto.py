import json
from pathlib import Path

import pytest

from kbmt.unl.formats import GRAPH_FORMATS

HEADLINES = Path(__file__).parents[3] / "examples/hermeto/headline.hermeto"
WORDS = """[o] "the" (pos:det, gen:mas)
[a] "the" (pos:det, gen:fem)
[gato] "cat" (pos:nou, gen:mas)
[casa] "house" (pos:nou, gen:fem)
[casa de banho] "bathroom" (pos:nou, gen:fem)
[banho] "bath" (pos:nou, gen:mas)
[cai] "fall" (pos:ver)
"""


@pytest.fixture
def meaning(here, run):
    """The lines between {unl} and {/unl}, for each sentence."""

    def analyze(rules, text, words=WORDS):
        options = ["--dictionary", here("words.dic", words)] if words else []
        result = run("analyze", "--grammar", here("g.hermeto", rules), *options, text)
        assert result.exit_code == 0, result.output
        return [" ".join(part.split("{/unl}")[0].split()) for part in result.stdout.split("{unl}")[1:]]

    return analyze


def test_head_features_rise_and_variables_agree(meaning):
    rules = "S := DET(GEN:x) + N(GEN:x).@entry -> :02.@def\nN := nou.@entry [- 's'] -> :02.@pl"
    good, bad = meaning(rules, "a casa. o casa.")
    assert "house.@entry.@def" in good and "incomplete" not in good and "incomplete" in bad


def test_a_negated_variable_disagrees(meaning):
    good, bad = meaning("S := NOU(GEN:x) + NOU(GEN:^x).@entry -> and(:02, :01)", "gato casa. gato banho.")
    assert good == "and(house.@entry, cat)" and "incomplete" in bad


def test_the_lowest_weight_wins_and_then_the_earlier_rule(meaning):
    rules = "".join(f"S[{w}] := NOU + VER.@entry -> {r}(:02, :01)\n" for w, r in [(2, "agt"), (1, "obj"), (1, "aoj")])
    assert meaning(rules, "gato cai") == ["obj(fall.@entry, cat)"]


def test_the_longest_entry_is_taken_unless_it_leads_nowhere(meaning):
    rules = "S := N + VER.@entry -> obj(:02, :01)\nN[9] := NOU\nN := NOU.@entry + 'de' + NOU -> mod(:01, :03)\n"
    assert meaning(rules, "casa de banho cai") == ["obj(fall.@entry, bathroom)"]
    assert meaning("S := NOU.@entry + 'de' + NOU -> mod(:01, :03)", "casa de banho") == ["mod(house.@entry, bath)"]


def test_an_ending_joins_a_word_or_a_multiword_entry_but_not_across_a_space(meaning):
    rules = "S := NOU.@entry - 's' + VER -> :01.@pl, mod(:01, :03)"
    one, several, apart = meaning(rules, "gatos cai. casa de banhos cai. gato s cai.")
    assert (one, several) == ("mod(cat.@entry.@pl, fall)", "mod(bathroom.@entry.@pl, fall)")
    assert "incomplete" in apart


def test_optional_and_exclusive_parts_keep_their_positions(meaning):
    rules = "S := [{'o', 'a'}] + NOU + VER.@entry + [NOU] -> agt(:03, :02), plc(:03, :04)"
    assert meaning(rules, "gato cai. a casa cai banho.") == [
        "agt(fall.@entry, cat)",
        "plc(fall.@entry, bath) agt(fall.@entry, house)",
    ]


def test_the_grammar_sets_boundaries_and_terminals(meaning):
    rules = "boundary ';'\nterminal HE = pos:nou, gen:mas\nS := HE + VER.@entry -> obj(:02, :01)"
    good, bad = meaning(rules, "gato cai; casa cai")
    assert good == "obj(fall.@entry, cat)" and "incomplete" in bad


def test_the_built_in_vocabulary_serves_without_a_dictionary(meaning):
    [graph] = meaning("S := 'the' + NOU + VER.@entry -> agt(:03, :02)", "The geese swam.", words=None)
    assert graph.startswith("agt(swim(") and ", goose(" in graph


@pytest.mark.parametrize("name", GRAPH_FORMATS)
def test_every_format_is_written(name, run):
    result = run("analyze", "--grammar", HEADLINES, "--format", name, "Town opens school")
    assert result.exit_code == 0 and "school" in result.stdout.lower()


def test_the_trace_cites_the_rules(run):
    result = run("analyze", "--grammar", HEADLINES, "--trace", "rules", "--format", "json", "Town opens school")
    assert "headline.hermeto" in result.output and "core.hermeto" in result.output
    assert json.loads(result.stdout)


def test_jobs_give_the_same_output(run):
    lines = "Town opens school\nMayor to close files\nblue blue\n" * 100
    one, two = (run("analyze", "--grammar", HEADLINES, "--lines", "--jobs", n, input=lines).stdout for n in (1, 2))
    assert one == two and one.count("{unl}") == 300


def test_check_finds_each_kind_of_mistake(here, run):
    rules = "S := NOU.@entry + Q\nLOST := NOU\nS := NOU -> :02.@pl\nS := A\nA := S\n"
    result = run("check", here("g.hermeto", rules), "--dictionary", here("words.dic", WORDS))
    assert result.exit_code == 1
    for finding in ("undefined symbol Q", "LOST is unreachable", "out of range", "unary cycle", "the category DET"):
        assert finding in result.output


def test_the_built_in_vocabulary_has_number_and_tense(meaning):
    rules = "S := 'the' + NOU(NBR:x) + VER(NBR:x, TNS:pres).@entry -> agt(:03, :02)"
    good, bad, past = meaning(rules, "The geese swim. The geese swims. The geese swam.", words=None)
    assert "incomplete" not in good and "incomplete" in bad and "incomplete" in past


def test_a_figure_is_one_word_and_an_abbreviation_ends_no_sentence(meaning):
    words = WORDS + '[sr.] "mister" (pos:tit)\n'
    rules = "S := TIT + NOU.@entry + NUM -> mod(:02, :01), qua(:02, :03)"
    assert meaning(rules, "Sr. gato 3.5", words) == ["qua(cat.@entry, 3.5) mod(cat.@entry, mister)"]


def test_check_names_a_feature_that_nothing_has(here, run):
    grammar = here("g.hermeto", "S := DET(GNE:x) + NOU(GEN:neu).@entry + VER")
    found = run("check", grammar, "--dictionary", here("words.dic", WORDS)).output
    assert "nothing has the feature gne; did you mean gen?" in found and "nothing has the value neu" in found


def test_a_rule_that_cannot_be_read_causes_no_false_findings(here, run):
    grammar = here("g.hermeto", "S := NP + VER.@entry\nNP := DET + + ( NOU.@entry")
    assert "1 problem" in run("check", grammar, "--dictionary", here("words.dic", WORDS)).output
