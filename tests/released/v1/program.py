"""A user's program on the public interface. It runs in this folder, and fails if a promise is broken."""

from pathlib import Path

import kbmt

[analysis] = kbmt.analyze("Tom sleeps.")
assert isinstance(analysis, kbmt.Analysis) and isinstance(analysis.graph, kbmt.Graph)
assert (analysis.text, analysis.complete, analysis.stage) == ("Tom sleeps.", True, "concepts")
assert analysis.error is None and analysis.trace == [] and str(analysis) == analysis.format("unl")
graph = analysis.graph
assert (graph.text, graph.language, graph.complete) == ("Tom sleeps.", "en", True)
assert graph.incomplete is None and graph.unknown == []
assert [(n.id, n.uw, n.attributes, n.sense, n.span, n.scope) for n in graph.nodes] == [
    (1, '"Tom"', (), None, (0, 3), None),
    (2, "sleep(icl>rest)", ("entry",), "sleep.v.01", (4, 10), None),
]
assert [(r.label, r.source, r.target, r.scope) for r in graph.relations] == [("agt", 2, 1, None)]
assert analysis.format("svg").count("<svg") == 1

[early] = kbmt.analyze("Ana canta.", lang="pt", kb=(), lines=True, stop_after="syntax", trace="full", choose=None)
assert early.stage == "syntax" and early.graph.nodes == [] and '"cases"' in early.format("json")
assert {"stage", "look-up", "fired"} <= {event.kind for event in early.trace}
fired = next(event for event in early.trace if event.kind == "fired" and event.changes)
assert fired.stage and fired.phase and fired.rule and fired.path and fired.line and fired.node and fired.word
assert fired.steps[0].level == 1 and fired.steps[0].function and fired.steps[-1].action
assert fired.changes[0].kind and fired.as_data()["kind"] == "fired"

for analyzer in (
    kbmt.load("en", Path("project")),
    kbmt.load(lang="en", kb=["project"]),
    kbmt.Analyzer("en", "project"),
):
    assert isinstance(analyzer, kbmt.Analyzer) and analyzer.lang == "en"
    assert "@urgent" in analyzer.analyze("Close the door asap.", lines=False, stop_after=None, trace=None)[0].format()
with open("stored/sentences.txt", encoding="utf-8") as lines:
    assert [one.complete for one in analyzer.stream(lines, lines=True, trace="rules")] == [True] * 6

[said] = kbmt.generate("agt(sing(icl>talk,equ>201729431).@entry.@past, we)", to="en", trace="minimal")
assert isinstance(said, kbmt.Generation) and (said.text, str(said), said.error) == ("We sang.", "We sang.", None)
assert said.notes == [] and said.trace and len(said.graph.nodes) == 2
assert kbmt.generate([graph], to="fr", kb="project", stop_after=None)[0].text == "Tom dort."
assert isinstance(kbmt.generate("xyz(sing.@entry, we)", to="en")[0].error, kbmt.KbmtError)
assert [str(one) for one in kbmt.translate("Ana canta.", to="en", source="pt", kb=(), trace=None)] == ["Ana sings."]

asked = []
ian = kbmt.GrammarFiles(
    dictionary=["ian/words.dic", "ian/analysis.dic"], t_rules="ian/analysis.trules", d_rules="ian/analysis.drules"
)
[boy] = kbmt.analyze("boy kissed a girl", grammar=ian, choose=asked.append)
assert boy.complete and isinstance(asked[0], kbmt.Choice)
assert (asked[0].kind, asked[0].subject) == ("entry", "boy") and len(asked[0].options) > 1
eugene = kbmt.GrammarFiles(dictionary="ian/words.dic", t_rules=Path("ian/generation.trules"))
assert kbmt.generate("dog.@entry.@pl.@def", grammar=eugene)[0].text == "the dogs"
headlines = kbmt.load(grammar=kbmt.GrammarFiles(hermeto="hermeto/headline.hermeto"))
assert isinstance(headlines, kbmt.Analyzer) and headlines.analyze("Council to close post offices")[0].complete

story = kbmt.Story("Ann gave Bob a poodle.", lang="en", kb="project")
story.tell("Pedro cantou.", lang="pt")
answer = story.ask("Who has a dog?", lang="en")
assert isinstance(answer, kbmt.Answer) and story.unused == []
assert (answer.question, answer.text, str(answer), answer.phrases) == ("Who has a dog?", "Bob", "Bob", ["Bob"])
assert answer.notes == [] and "Ann gave Bob a poodle." in answer.why()
assert isinstance(answer.proof[0], kbmt.Reason) and answer.proof[0].depth == 0
assert any(step.kind == "sentence" and step.text and step.place for step in answer.proof)
assert kbmt.ask("Ann sings.", "Does Ann sing?", lang="en", kb=()).text == "yes"
[match] = kbmt.search("Ann sings. Bob dances.", "someone sings", lang="en", kb=())
assert isinstance(match, kbmt.Match) and (match.text, match.position.line) == ("Ann sings.", 1)
assert match.words and match.graph.complete

try:
    kbmt.load("en", "no-such-folder")
except kbmt.KbmtError as error:
    assert error.message and (error.position.path, error.position.line, error.position.column) == (
        "no-such-folder",
        0,
        0,
    )
else:
    raise AssertionError("a missing folder is an error")
print("kept")
