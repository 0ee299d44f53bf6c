"""A project's terms win, and a text's subject steers the senses."""

import pytest

import kbmt

GLOSSARY = """[Nm] "newton metre(icl>unit)" (pos=noun, ako=unit)
[Fig.] "figure(icl>illustration)" (pos=noun)
[PSU] (pos=noun, ako=device.n.01)
[Tab.] "table(icl>array)" (pos=noun)
[start/stop switch] "start-stop switch(icl>switch)" (pos=noun)
[M8x1.25 stud] "M8 stud(icl>fastener)" (pos=noun)
[3D printer] "3D printer(icl>machine)" (pos=noun)
[Drain plug] "drain plug(icl>fastener)" (pos=noun)
[pump stop] "pump stop(icl>switch)" (pos=noun)
[dog] "dog(icl>fastener)" (pos=noun)
[can] "can(icl>container)" (pos=noun)
[hot-swap] "hot-swap(icl>replace)" (pos=verb, pattern=sub-v-dob)
[power cycle] "power cycle(icl>restart)" (pos=verb, pattern=sub-v-dob)
"""
MANUAL = "Remove the bolt. Check the seal and the gasket. Close the valve of the pump."


def uws(text, **options):
    return [node.uw for analysis in kbmt.analyze(text, **options) for node in analysis.graph.nodes]


def test_a_project_s_entry_is_used_wherever_it_fits(project, run):
    analyzer = kbmt.load(kb=(folder := project(entries=GLOSSARY)))
    for text, uw in [
        ("Tighten it to 25 Nm.", "newton metre(icl>unit)"),
        ("Tighten it to 25Nm.", "newton metre(icl>unit)"),
        ("The film is 25 nm thick.", "(icl>metric linear unit"),
        ("See Fig. 3 for details.", "figure(icl>illustration)"),
        ("Ann ate a fig.", "fig(icl>edible fruit)"),
        ("See Tab. 4 for details.", "table(icl>array)"),
        ("Replace both PSUs.", "PSU"),
        ("Press the Start/Stop switch.", "start-stop switch(icl>switch)"),
        ("Fit two M8x1.25 studs.", "M8 stud(icl>fastener)"),
        ("The 3D printers stopped.", "3D printer(icl>machine)"),
        ("Remove the Drain Plug.", "drain plug(icl>fastener)"),
        ("Drain plugs must be tight.", "drain plug(icl>fastener)"),
        ("Press the pump stop.", "pump stop(icl>switch)"),
        ("The pump stops.", "stop(icl>"),
        ("Ann fed the dog.", "dog(icl>fastener)"),
        ("Ann can open the can.", "can(icl>container)"),
        ("Ann hot-swapped the disk.", "hot-swap(icl>replace)"),
        ("Ann power cycled the router.", "power cycle(icl>restart)"),
    ]:
        [analysis] = analyzer.analyze(text)
        assert analysis.complete and any(uw in node.uw for node in analysis.graph.nodes), analysis.format()
    assert "never used" not in run("check", folder).stdout


def test_check_says_why_an_entry_is_never_used(project, run):
    rules = "(phase marks) (rule zaps ((#word.0, zap) (#read-as.0, interj)))"
    report = run("check", project(rules, '[Zap] "Zap(icl>device)" (pos=noun)')).stdout
    assert "my.dic:1:1: note: this entry is never used: the text is read as Zap, by" in report and "zaps" in report


def test_a_restriction_means_its_most_plausible_sense(project, run):
    folder = project(entries='[rivnut] "rivnut(icl>fastener)" (pos=noun)\n[zorb] "zorb(icl>seal)" (pos=noun)')
    assert kbmt.search("Ann lost a rivnut.", "someone loses a device", kb=folder)
    assert not kbmt.search("Ann lost a rivnut.", "someone loses a person", kb=folder)
    report = run("check", folder)
    assert report.exit_code == 0 and "my.dic:1" not in report.stdout
    assert (
        "my.dic:2" in report.stdout and "seal is taken as seal.n." in report.stdout and "ako=seal.n." in report.stdout
    )


def test_another_word_of_a_term_tells_what_it_is(project):
    folder = project(
        entries='[fan guard] "fan guard(icl>guard)" (pos=noun)\n[gate guard] "gate guard(icl>guard)" (pos=noun)'
    )
    found = kbmt.search("Ann saw a fan guard and a gate guard.", "?a sees ?b:device", kb=folder)
    assert [match.slots["b"].text for match in found] == ["a fan guard"]


def test_the_project_s_subject_settles_a_restriction(project, run):
    folder = project(entries='[] {ours} (subject-area=engineering, always)\n[zorb] "zorb(icl>seal)" (pos=noun)')
    assert (
        kbmt.search("Ann lost a zorb.", "someone loses a device", kb=folder)
        and "note" not in run("check", folder).stdout
    )


def test_a_document_shows_its_subject():
    assert "bolt(icl>screw)" in uws(MANUAL) and "bolt(icl>screw)" not in uws("Ann saw a bolt. The storm was near.")
    assert "bolt(icl>screw)" not in uws(MANUAL, subject="none") + uws(MANUAL.replace(". ", ".\n"), lines=True)
    assert "dog(icl>canine)" in uws(MANUAL + " Keep the dog away.")


def test_a_subject_can_be_named(project, run):
    assert (
        "bolt(icl>screw)"
        in run("analyze", "--subject", "engineering", "--lines", "--jobs", 2, "Ann saw a bolt.").stdout
    )
    assert "did you mean engineering" in run("analyze", "--subject", "enginering", "Hi").stderr
    folder = project(entries="[] {ours} (subject-area=zoo, always, covers=animal)")
    assert "crane(icl>wading bird)" in uws("Ann saw a crane.", kb=folder) and run("check", folder).exit_code == 0


def test_a_draft_lists_new_words_and_terms_by_frequency(project, run, here):
    text = """# The Vortexa pump\n\nOpen the drain valve. Drain valves must be clean. Shut the drain valve. Fit the grommetizer.
Oil the grommetizer. Check the hydraulic hose, and use a new hose. A new hose costs little. Hydraulic hoses burst. `zzq` runs."""
    drafted = run("dict", "draft", "-f", here("a.md", text)).stdout
    assert [line.partition(";")[0] for line in drafted.splitlines()] == [
        '[drain valve] "drain valve(icl>valve)" (pos=noun)',
        "[grommetizer] (pos=noun)",
        '[hydraulic hose] "hydraulic hose(icl>hose)" (pos=noun)',
        "[Vortexa] (pos=noun, subcat=proper)",
    ]
    assert "3× a.md:3: Open the drain valve." in drafted
    assert run("check", folder := project(entries=drafted)).exit_code == 0
    assert kbmt.draft(text, markup="markdown", kb=folder) == ""


@pytest.mark.parametrize("text", ["Ana abriu a válvula de óleo. A válvula de óleo caiu."])
def test_a_portuguese_term_is_drafted_and_then_used(here, text):
    assert (drafted := kbmt.draft(text, lang="pt")).startswith("[válvula de óleo] ")
    here("p/dictionaries/pt/my.dic", drafted)
    assert sum(uw.startswith("válvula de óleo") for uw in uws(text, lang="pt", kb="p")) == 2


def test_a_term_leaves_an_order_its_verb_and_takes_any_hyphen():
    assert "check valve(icl>valve)" not in uws("Check valve clearance.")
    assert "V-belt(icl>belt)" in uws("Fit two V\u2011belts.")
