"""`kbmt lsp`, driven by a real client."""

import sys

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, client_capabilities

from kbmt.authoring.editing.starting import start

TEXT = """(set tools hammer saw)
(phase free-arguments)
(rule own "Why 😀." ((and (noun-phrase.0) (#word.0, $tools)) (#case.0, ins)))
"""


@pytest_lsp.fixture(config=ClientServerConfig(server_command=[sys.executable, "-m", "kbmt", "lsp"]))
async def client(lsp_client: pytest_lsp.LanguageClient):
    await lsp_client.initialize_session(types.InitializeParams(capabilities=client_capabilities("visual-studio-code")))
    yield
    await lsp_client.shutdown_session()


@pytest.fixture
def opened(client, tmp_path):
    start(tmp_path)

    async def open_file(text, name="knowledge_base/en/unsaved.rules"):
        uri = (tmp_path / name).as_uri()
        client.text_document_did_open(types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "kbmt", 1, text)))
        await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        return types.TextDocumentIdentifier(uri)

    return open_file


def place(text, before):
    """Just after some text, in UTF-16 units."""
    lines = text[: text.index(before) + len(before)].split("\n")
    return types.Position(len(lines) - 1, len(lines[-1].encode("utf-16-le")) // 2)


async def test_mistakes_are_shown_and_go_as_the_text_is_mended(client, opened):
    broken = TEXT.replace("$tools", "$tols")
    file = await opened(broken)
    [found] = client.diagnostics[file.uri]
    assert found.message == "unknown set $tols; did you mean $tools?"
    assert found.range == types.Range(place(broken, "(#word.0, "), place(broken, "$tols"))
    change = types.TextDocumentContentChangePartial(found.range, "$tools")
    client.text_document_did_change(
        types.DidChangeTextDocumentParams(types.VersionedTextDocumentIdentifier(2, file.uri), [change])
    )
    await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    assert not client.diagnostics[file.uri]


@pytest.mark.parametrize(
    "name, text, message",
    [
        ("dictionaries/en/words.dic", "[zib] (pos=nuon)", "did you mean noun"),
        ("knowledge_base/reasoning/a.rules", "(rule r (if (dog (aog ?x))) (then (loud (aoj ?x))))", "unknown relation"),
        ("a.trules", "(N):=(", "expected"),
    ],
)
async def test_other_files_are_checked_too(client, opened, name, text, message):
    assert message in client.diagnostics[(await opened(text, name)).uri][0].message


async def test_hover_gives_help(client, opened):
    file = await opened(TEXT.replace("\n", "\r\n"))
    for before, expected in (
        ("(#wo", "The word is one of these."),
        ("(noun-ph", "(#feature.0, np)"),
        ("free-arg", "Relations for"),
    ):
        assert (
            expected
            in (await client.text_document_hover_async(types.HoverParams(file, place(TEXT, before)))).contents.value
        )
    assert await client.text_document_hover_async(types.HoverParams(file, place(TEXT, "hamm"))) is None


async def test_a_definition_is_found_in_this_file_or_a_built_in_one(client, opened):
    file = await opened(TEXT)
    own = await client.text_document_definition_async(types.DefinitionParams(file, place(TEXT, "$too")))
    assert (own.uri, own.range.start) == (file.uri, types.Position(0, 5))
    built_in = await client.text_document_definition_async(types.DefinitionParams(file, place(TEXT, "(noun-ph")))
    assert built_in.uri.endswith("knowledge_base/common/classes.rules")


@pytest.mark.parametrize(
    "typed, wanted, unwanted",
    [
        ("(rule r ((#att", "#attach", "#cat"),
        ("(rule r ((#word.0, $", "$tools", "#word"),
        ("(rule r ((noun-", "noun-phrase", "noun-phrases"),
        ("(phase noun-", "noun-phrases", "noun-phrase"),
        ("(rule r ((#feature.0, plu", "plural", "noun"),
    ],
)
async def test_completion_offers_what_can_stand_there(client, opened, typed, wanted, unwanted):
    file = await opened(TEXT + typed)
    items = await client.text_document_completion_async(types.CompletionParams(file, place(TEXT + typed, "\n" + typed)))
    labels = [item.label for item in items]
    assert wanted in labels and unwanted not in labels
    assert wanted.startswith(typed[items[0].text_edit.range.start.character :])
