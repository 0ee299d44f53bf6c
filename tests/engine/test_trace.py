import json

RULE = """(rule article
  ((#cat.0, det)
    ((#cat.1, verb) (#remove.1))
    ((#cat.1, noun) (#feature.1, def) (#remove.0))))"""


def test_the_minimal_trace_has_only_the_stages(english):
    [analysis] = english.analyze("Tom sleeps.", trace="minimal")
    assert [(event.kind, event.stage) for event in analysis.trace] == [
        ("stage", s) for s in ("morphology", "syntax", "concepts")
    ]


def test_a_firing_says_where_it_is_written_and_what_it_changed(toy):
    [event] = [event for event in toy(RULE).analyze("da wuf", trace="rules")[0].trace if event.rule]
    assert (event.kind, event.rule, event.path, event.line) == (
        "fired",
        "article",
        "toy/knowledge_base/xx/main.rules",
        2,
    )
    assert [(c.word, c.kind, c.detail) for c in event.changes] == [("wuf", "gains", "def"), ("da", "removed", "")]


def test_the_full_trace_is_the_chain_of_inference(toy):
    [event] = [event for event in toy(RULE).analyze("da wuf", trace="full")[0].trace if event.rule]
    assert [(s.level, s.function, s.value, s.result, s.action) for s in event.steps] == [
        (1, "#cat.0", "det", True, False),
        (2, "#cat.1", "verb", False, False),
        (2, "#cat.1", "noun", True, False),
        (2, "#feature.1", "def", True, True),
        (2, "#remove.0", "", True, True),
    ]


def test_the_dictionary_is_consulted_after_each_step_of_stripping(english):
    trace = english.analyze("stories", trace="rules")[0].trace
    assert list(dict.fromkeys(e.word for e in trace if e.kind == "look-up")) == ["stories", "storie", "stori", "story"]


def test_tracing_leaves_the_result_alone_and_can_be_json(run):
    text = "The man who sang didn't want Ann's two dogs."
    traced = run("analyze", "--format", "json", "--trace", "full", text)
    assert traced.stdout == run("analyze", "--format", "json", text).stdout
    assert {event["kind"] for event in json.loads(traced.stderr)["trace"]} == {"stage", "look-up", "fired", "tried"}
