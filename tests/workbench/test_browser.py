"""The workbench in real Chromium, against `kbmt serve`. Any error or blocked request in a page fails the test."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect, sync_playwright

CRANE, BIRD = "Ann saw the crane.", "crane(icl>wading bird)"

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    names = (os.environ.get("KBMT_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if not program and "KBMT_CHROMIUM" not in os.environ:
        pytest.skip("needs chromium on PATH, or its path in KBMT_CHROMIUM")
    assert program, "KBMT_CHROMIUM names no program"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def page(browser, folder):
    command = [sys.executable, "-m", "kbmt", "serve", folder, "--port", "0"]
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server,
        browser.new_context(viewport={"width": 1400, "height": 900}) as context,
    ):
        try:
            address, faults = server.stdout.readline().strip(), []
            context.on("weberror", lambda error: faults.append(error.error))
            context.on(
                "console", lambda message: "Content Security Policy" in message.text and faults.append(message.text)
            )
            context.on(
                "request", lambda request: request.url.startswith(address.split("#")[0]) or faults.append(request.url)
            )
            (opened := context.new_page()).goto(address)
            expect(opened.locator(".welcome")).to_be_visible()
            yield opened
            assert faults == []
        finally:
            server.terminate()


def say(page, text):
    page.get_by_label("Sentence or UNL").fill(text)
    page.keyboard.press("Enter")
    expect(page.locator(".welcome")).to_have_count(0)
    expect(page.locator("body")).to_have_attribute("aria-busy", "false")


def tab_to(page, locator):
    for _ in range(120):
        if locator.evaluate("element => element === document.activeElement"):
            return
        page.keyboard.press("Tab")
    raise AssertionError("Tab does not reach it")


def edit(page, name):
    page.get_by_role("tab", name="Edit").click()
    page.locator("#files").get_by_role("button", name=name).click()
    expect(page.locator("#file-bar")).to_contain_text(name)
    expect(page.locator("#editor textarea")).to_be_focused()
    return page.locator("#editor textarea")


def test_analyse_and_trace(page):
    say(page, "The farmer gave Mary two apples.")
    expect(page.get_by_label("French")).to_have_value("L'agriculteur a donné deux pommes à Mary.")
    page.locator("#results [data-node]", has_text="apple").hover()
    expect(page.locator("#results .word-card.lit b")).to_have_text(["apples"])
    expect(page.locator("#results .token.lit .word")).to_have_text(["apples"])
    page.locator("#results [data-relation] text", has_text="gol").click()
    page.locator("#inspector").get_by_role("button", name="first-of-two-objects-receives").click()
    expect(page.locator("#source")).to_contain_text("(#attach.1, iob)")
    expect(page.locator("#state .fresh")).to_have_text(["iob", "dob"], use_inner_text=False)
    page.get_by_label("Step back").click()
    expect(page.locator("#state")).not_to_contain_text("iob")
    page.get_by_label("Why not another rule?").fill("on-a-machine-is-an-instrument")
    page.get_by_role("button", name="Why not").click()
    expect(page.locator("#verdict")).to_contain_text("It did not fire.")
    page.get_by_label("Step forward").click()
    page.get_by_role("button", name="Block this rule here").click()
    expect(page.locator("#corrections")).to_contain_text("first-of-two-objects-receives is blocked")
    expect(page.locator("#steps")).not_to_contain_text("first-of-two-objects-receives")


def test_correct_learn_and_post_edit(page, folder, run):
    say(page, CRANE)
    page.locator(".word-card", has_text="crane").click()
    page.locator(".senses").get_by_role("button", name=BIRD).click()
    expect(page.locator("#unl")).to_contain_text(BIRD)
    page.get_by_role("button", name="Remember this", exact=True).click()
    expect(page.get_by_role("dialog")).to_contain_text("It changes none of")
    page.get_by_role("button", name="Save the rule").click()
    expect(page.locator("#toast")).to_contain_text("learned.rules")
    expect(page.locator("#corrections")).to_be_empty()
    assert BIRD in run("analyze", "--kb", folder, "We see cranes.").stdout
    page.get_by_label("French").fill("Ann a aperçu la grue.")
    page.get_by_role("button", name="Remember this translation").click()
    expect(page.locator("#translations")).to_contain_text("taken from the memory")
    assert run("translate", "--kb", folder, "--to", "fr", CRANE).stdout == "Ann a aperçu la grue.\n"


def test_edit_break_mend_and_save(page, folder):
    say(page, "Ann baked bread on a cobot.")
    area = edit(page, "my.rules")
    good = area.input_value()
    expect(page.locator("#editor .function").first).to_have_text("#feature")
    area.fill(good.replace("#ako", "#aka"))
    expect(page.locator("#problems")).to_contain_text("did you mean #ako")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("#notices")).to_contain_text("The last good version is running.")
    expect(page.locator("#rerun")).to_contain_text("ins")
    area.fill(good.replace("(#case.0, ins)", "(#case.0, met)"))
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("#rerun")).to_contain_text("met")
    expect(page.locator("#edit .examples")).to_contain_text(re.compile(r"1 of \d+ failed"))
    expect(page.locator("#notices")).to_be_empty()
    assert "(#case.0, met)" in (folder / "knowledge_base/en/my.rules").read_text()


def test_all_of_it_by_keyboard(page, folder):
    def press(locator):
        expect(locator).to_be_enabled()
        tab_to(page, locator)
        page.keyboard.press("Enter")

    page.keyboard.type(CRANE + "\n")
    press(page.locator(".word-card", has_text="crane"))
    press(page.locator(".senses").get_by_role("button", name=BIRD))
    press(page.get_by_role("button", name="Remember this", exact=True))
    press(page.get_by_role("button", name="Save the rule"))
    expect(page.locator("#toast")).to_contain_text("learned.rules")
    press(page.locator("#results [data-relation]", has_text="obj"))
    expect(page.locator("#inspector")).to_contain_text("objects-are-mapped")
    page.keyboard.press("Alt+2")
    page.keyboard.press("End")
    page.keyboard.press("ArrowUp")
    expect(page.locator("#steps [role=option]").nth(-2)).to_have_attribute("aria-selected", "true")
    name = page.locator("#step h2").inner_text()
    expect(page.locator("#source")).to_contain_text(name)
    press(page.get_by_role("button", name="Edit this rule"))
    expect(page.locator("#editor textarea")).to_be_focused()
    page.keyboard.type("; mine\n")
    page.keyboard.press("Control+s")
    expect(page.locator("#file-bar .badge")).to_have_text("saved")
    expect(page.locator("#edit .examples")).to_contain_text("passed")
    assert any(f"; mine\n(rule {name}" in path.read_text() for path in folder.rglob("*.rules"))


def test_markup_stays_text(page, folder):
    attack = "<script>window.hit=1</script> <img src=x onerror=window.hit=1>"
    (folder / "<b>.txt").write_text(attack)
    say(page, f'Ann typed "{attack}" twice.')
    expect(page.locator(".words")).to_contain_text("script")
    page.locator(".word-card", has_text="<").first.click()
    page.get_by_role("button", name="Temporary word").click()
    expect(page.locator("#corrections")).to_contain_text("<")
    page.get_by_role("tab", name="Trace").click()
    expect(page.locator("#state")).to_contain_text("script")
    say(page, f'obj(say.@entry, "{attack}")')
    page.get_by_role("tab", name="Analyse").click()
    expect(page.locator("#results .graph")).to_contain_text(attack)
    page.get_by_role("tab", name="Dictionary").click()
    page.get_by_role("button", name="Add an entry").click()
    page.get_by_label("Headword").fill(attack)
    page.get_by_label("Features").fill("pos=noun")
    page.keyboard.press("Enter")
    expect(page.locator("td.headword").last).to_have_text(attack)
    edit(page, "<b>.txt")
    expect(page.locator("#document")).to_contain_text("<script>")
    assert page.evaluate("[window.hit, document.querySelectorAll('main script, main img').length]") == [None, 0]


def test_two_tabs_lose_nothing(page, folder):
    other = page.context.new_page()
    other.goto(page.url)
    say(other, "Bob sings.")
    say(page, "Ann dances.")
    edit(other, "my.rules").fill("; from the other tab\n")
    edit(page, "my.rules").fill("; from this tab\n")
    other.keyboard.press("Control+s")
    expect(other.locator("#file-bar .badge")).to_have_text("saved")
    page.on("dialog", lambda warning: warning.accept())
    page.reload()
    expect(page.locator("#editor textarea")).to_have_value("; from this tab\n")
    page.keyboard.press("Control+s")
    expect(page.get_by_role("dialog")).to_contain_text("; from the other tab")
    assert (folder / "knowledge_base/en/my.rules").read_text() == "; from the other tab\n"
    page.get_by_role("button", name="Replace it with mine").click()
    expect(page.locator("#file-bar .badge")).to_have_text("saved")
    assert (folder / "knowledge_base/en/my.rules").read_text() == "; from this tab\n"
    expect(other.locator("#rerun")).to_contain_text("Bob sings.")
    expect(page.locator("#rerun")).to_contain_text("Ann dances.")


def test_work_on_one_sentence_outlasts_a_visit_to_another(page):
    say(page, f"{CRANE} {'The dog and ' * 60}the cat sleep.")
    page.locator(".word-card", has_text="crane").click()
    page.locator(".senses").get_by_role("button", name=BIRD).click()
    expect(page.locator("#unl")).to_contain_text(BIRD)
    page.get_by_label("French").fill("Ann a vu")
    page.locator("#sentences button").last.click()
    expect(page.locator("#notices")).to_contain_text("600 characters")
    page.locator("#sentences button").first.click()
    expect(page.locator("#unl")).to_contain_text(BIRD)
    expect(page.get_by_label("French")).to_have_value("Ann a vu")
