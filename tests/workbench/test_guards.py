import socket
import sys

import pytest

from kbmt.base.errors import KbmtError
from kbmt.workbench.server import MAX_REQUEST, listen

RULES = "knowledge_base/en/my.rules"


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "evil.example"},
        {"Host": "localhost.evil.example:80"},
        {"Host": "localhost:80@evil.example"},
        {"Origin": "http://evil.example"},
        {"Origin": "http://localhost:1"},
        {"Origin": "null"},
    ],
)
def test_a_foreign_host_or_origin_is_refused(post, headers):
    assert "only" in post("project", 403, headers)["error"]["message"]
    assert post.client.get("/", headers=headers).status_code == 403


@pytest.mark.parametrize("route", ["save", "entry", "learn", "memorise"])
@pytest.mark.parametrize("token", ["", "wrong", "sécret"])
def test_a_write_needs_the_token(post, folder, route, token):
    post(route, 401, {"X-Kbmt-Token": token}, name="a.txt", text="x", version="")
    assert not (folder / "a.txt").exists()


def test_a_form_cannot_stand_in_for_json(post):
    assert post.client.post("/api/analyze", data='{"text": "Hi."}', content_type="text/plain").status_code == 415


def test_the_page_may_load_nothing_from_elsewhere(post):
    with post.client.get("/") as response:
        assert response.headers["Content-Security-Policy"].startswith("default-src 'self';")


@pytest.mark.parametrize(
    "name",
    [
        "../out.txt",
        "a/../../out.txt",
        "/out.txt",
        "..\\out.txt",
        ".git/a.txt",
        "run.py",
        "",
        "a\0.txt",
        "link.txt",
        "away/out.txt",
        "dangling.txt",
    ],
)
def test_nothing_outside_the_folder_is_read_or_written(post, folder, name):
    (outside := folder.parent / "out.txt").write_text("private")
    (folder / "link.txt").symlink_to(outside)
    (folder / "away").symlink_to(folder.parent)
    (folder / "dangling.txt").symlink_to(folder.parent / "new.txt")
    post("file", 403, name=name)
    post("save", 403, name=name, text="x", version="")
    assert outside.read_text() == "private" and not (folder.parent / "new.txt").exists()
    assert all("knowledge_base" in f["name"] or "dictionaries" in f["name"] for f in post("project")["files"])


def test_the_engine_does_not_follow_a_link_or_an_include_outside(post, folder):
    (outside := folder.parent / "out.rules").write_text("private")
    (folder / "knowledge_base/en/link.rules").symlink_to(outside)
    result = post("analyse", setup="en", text="Ann sings.")
    assert "outside the project folder" in result["problems"][0]["message"] and result["graph"]["nodes"]
    problems = post("check", name="a.hermeto", text='include "../out.rules"\nS := N')["problems"]
    assert "outside the project folder" in str(problems) and "private" not in str(problems)


def test_a_built_in_file_is_read_but_not_written(post):
    file = post("file", name="kbmt:knowledge_base/en/phases.rules")
    post("save", 403, name=file["name"], text="", version=file["version"])
    post("file", 403, name="kbmt:setup.cfg")


def test_a_save_does_not_overwrite_a_change_made_elsewhere(post, folder):
    file = post("file", name=RULES)
    version = post("save", name=RULES, text="; one\n", version=file["version"])["version"]
    post("save", 409, name=RULES, text="; two\n", version=file["version"])
    post("save", 409, name=RULES, text="; new\n", version="")
    assert (folder / RULES).read_text() == "; one\n"
    (folder / RULES).unlink()
    post("save", 409, name=RULES, text="; two\n", version=version)


def test_requests_are_limited_in_size(post):
    assert "at most" in post("/api/analyze", 413, text="a" * MAX_REQUEST)["error"]["message"]
    assert "at most 200,000" in post("/api/analyze", 400, text="a " * 100_001)["error"]["message"]
    assert "600 characters" in post("analyse", setup="en", text="dog " * 200)["refusal"]


@pytest.mark.parametrize("body", ["", "[]", "{", '{"text": 1}', '{"text": "a", "lines": "yes"}', "[" * 100_000])
def test_a_malformed_request_gets_a_message(post, body):
    response = post.client.post("/api/analyze", data=body, content_type="application/json")
    assert response.status_code == 400 and response.json["error"]["message"]


def test_it_listens_on_loopback_and_says_when_the_port_is_taken(folder):
    server, address = listen(folder, 0)
    assert server.socket.getsockname()[0] == "127.0.0.1" and "#token=" in address
    server.close()
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(KbmtError, match="cannot listen on port"):
        listen(folder, taken.getsockname()[1])


def test_a_missing_folder_or_extra_is_explained(run, monkeypatch):
    assert "kbmt init" in run("serve", "nowhere").stderr
    monkeypatch.delitem(sys.modules, "kbmt.workbench.server")
    monkeypatch.setitem(sys.modules, "flask", None)
    result = run("serve")
    assert result.exit_code == 2 and 'pip install ".[workbench]"' in result.stderr


@pytest.mark.parametrize("name", ["a" * 300 + ".rules", "é" * 150 + "/a.rules"])
def test_a_name_that_no_file_can_have_is_refused(post, name):
    assert "at most 230 bytes" in post("check", 403, name=name, text="")["error"]["message"]
