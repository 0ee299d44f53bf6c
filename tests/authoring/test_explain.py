import re
from pathlib import Path

import pytest

from kbmt.base.folders import BUILT_IN


def test_the_story_names_words_links_and_rules(run):
    story = run("explain", "Ann ate with a fork.").stdout
    assert re.search(r"fork +ins\{with\} of ate: with-depends-on-its-noun \(knowledge_base/\S+:\d+\)", story)


def test_why_cites_the_very_lines_behind_a_word(run):
    account = (
        run("explain", "The bats didn't fly.", "--why", "bats").stdout
        + run("explain", "It didn't fly.", "--why", "fly").stdout
    )
    assert all(
        part in account
        for part in (
            "Reading: bat noun plural",
            "Sense: bat(icl>placental)",
            "Relation: agt of fly",
            "@not given to did",
        )
    )
    cited = re.findall(r"by ([\w-]+) \((\S+):(\d+)\)", account)
    assert len(cited) > 5
    for rule, path, line in cited:
        assert Path(BUILT_IN, path).read_text().splitlines()[int(line) - 1] == f"(rule {rule}"


def test_why_accounts_for_a_word_that_is_no_node(run):
    assert (
        "no node of the graph, but was taken in\n    by article-marks-its-noun"
        in run("explain", "The dog slept.", "--why", "the").stdout
    )


@pytest.mark.parametrize(
    "phase, body, verdict",
    [
        (
            "noun-phrases",
            "((#word.0, dog) ((#word.1, barked) (#remove.0)))",
            "closest at 'dog':\n  held    (#word.0, dog), p/knowledge_base/en/my.rules:2\n  failed  (#word.1, barked)",
        ),
        (
            "subjects",
            "((#word.0, dog) ((#word.-1, the) (#feature.0, emphasis)))",
            "took its material: article-marks-its-noun",
        ),
        ("subjects", "((#word.0, cat) (#remove.0))", "first condition held at no word: (#word.0, cat)"),
        ("attributes", "((#word.0, dog) (#feature.0, def))", "its actions changed nothing"),
        ("attributes", "((#word.0, dog) (#feature.0, emphasis))", "It did fire, at 'dog'"),
    ],
)
def test_why_not_says_what_stopped_a_rule(run, project, phase, body, verdict):
    folder = project(f"(phase {phase})\n(rule mine {body})")
    assert verdict in run("explain", "--kb", folder, "The dog slept.", "--why-not", "mine").stdout


@pytest.mark.parametrize(
    "option, name, hint", [("--why", "dgo", "dog"), ("--why-not", "name-is-quotd", "name-is-quoted")]
)
def test_a_wrong_name_gets_a_hint(run, option, name, hint):
    result = run("explain", "The dog slept.", option, name)
    assert result.exit_code == 2 and f"did you mean {hint}?" in result.stderr


@pytest.mark.parametrize(
    "query, shown",
    [
        (
            "knives",
            [
                "knife noun plural",
                "knife(icl>edge tool)  knife.n.01",
                "gloss: edge tool",
                "AKO: edge tool > cutter",
                "from: WordNet 3.0",
            ],
        ),
        ("post offices", ["post office noun plural"]),
        ("dog(icl>canine)", ["dog noun base", "doggo noun base", "p/dictionaries/en/my.dic:1"]),
    ],
)
def test_lookup_shows_readings_senses_and_sources(run, project, query, shown):
    result = run("dict", "lookup", "--kb", project(entries='[doggo] "dog(icl>canine)" (pos=noun)'), query)
    assert [text for text in shown if text not in result.stdout] == []
