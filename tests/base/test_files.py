import unicodedata

import pytest

from kbmt.base.errors import KbmtError
from kbmt.base.files import read_source, write_text
from kbmt.base.source import Source

TEXT = "Ann doesn't like the café.\n"
RULES = '(phase attributes)\n(rule r "Café." ((#word.0, café) (#feature.0, emphasis)))\n'
ENTRIES = '[café] "café(icl>restaurant)" (pos=noun)\n'
UNL = '{org}\ncafé\n{/org}\n{unl}\nplc(sit.@entry, "Café")\n{/unl}\n'


def curly(text):
    parts = text.replace("'", "’").split('"')
    return "".join(part + "“”"[index % 2] for index, part in enumerate(parts))[:-1]


SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "non-breaking spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "curly quotes": lambda text: curly(text).encode("cp1252"),
}


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_files_give_the_same_result_however_they_were_saved(save, here, project, run):
    folder = project(save(RULES), save(ENTRIES))
    result = run("analyze", "--kb", folder, "--format", "interlingua", "-f", here("text.txt", save(TEXT)))
    assert result.stdout == '*LIKE{not}([AOJ]>"Ann",[OBJ]>CAFÉ{def,emphasis}).\n'
    assert UNL in run("unl", "convert", here("a.unl", save(UNL))).stdout


def test_an_error_shows_its_line_with_a_caret():
    error = KbmtError("wrong", Source("a.rules", "one\ntwo three").position(8))
    assert str(error) == "a.rules:2:5: wrong\n  two three\n      ^"


def test_binary_data_is_refused(here):
    with pytest.raises(KbmtError, match="a.bin: this is binary data"):
        read_source(here("a.bin", bytes(range(256)) * 20))


def test_a_failed_write_leaves_the_old_file(here):
    path = here("folder/a.dic", "old")
    with pytest.raises(UnicodeError):
        write_text(path, "new \ud800")
    assert [file.read_text() for file in path.parent.iterdir()] == ["old"]
