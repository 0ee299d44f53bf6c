"""The reference pages that are generated: the rule functions, and the built-in features and cases."""

from __future__ import annotations

import sys
from pathlib import Path

from kbmt.base import folders
from kbmt.base.files import write_text
from kbmt.engine import functions
from kbmt.engine.language.declarations import Declaration, declared_in
from kbmt.engine.language.registry import FUNCTIONS, docstrings


def reference() -> str:
    lines = [
        "# Rule functions",
        "",
        "`n` and `m` are [addresses](rules.md#addresses); `m` is node 0 when it is left out with its word.",
        "A name that is both a test and an action tests in a condition and acts after one.",
        "`make docs` writes this page from the functions' definitions.",
    ]
    for name in functions.__all__:
        module = getattr(functions, name)
        title, _, introduction = docstrings(module.__name__)[""].partition("\n\n")
        lines += ["", f"## {title}", "", introduction, "", "| Call | Kind | Meaning |", "|---|---|---|"]
        members = (function for function in FUNCTIONS.values() if function.run.__module__ == module.__name__)
        lines += [f"| `{function.usage}` | {function.role} | {function.doc} |" for function in members]
    return "\n".join(lines) + "\n"


def _row(name: str, declaration: Declaration) -> str:
    values = [f"`{value}`: {meaning}" if meaning else f"`{value}`" for value, meaning in declaration.values.items()]
    listed = "Values: " + (" " if any(declaration.values.values()) else ", ").join(values) if values else ""
    return f"| `{name}` | {declaration.meaning} {listed}".rstrip() + " |"


def features() -> str:
    lines = [
        "# Features and cases",
        "",
        "What the built-in grammars [declare](rules.md#declarations), by folder of `knowledge_base/`. A language also has",
        "those of `unl` and of its [families](languages.md#sharing-rules), and its generation those of its analysis.",
        "The UNL attributes and relations are listed in `knowledge_base/unl/`. `make docs` writes this page.",
    ]
    paths = folders.files(folders.BUILT_IN / "knowledge_base", ".rules")
    for home in sorted({folders.knowledge_folder(str(path)) for path in paths}):
        declared = declared_in([[path for path in paths if folders.knowledge_folder(str(path)) == home]])
        lines += ["", f"## {home}"] if declared.features or declared.cases else []
        for title, found in (("Feature", declared.features), ("Case", declared.cases)):
            lines += ["", f"| {title} | Meaning |", "|---|---|"] if found else []
            lines += [_row(name, found[name]) for name in sorted(found)]
    return "\n".join(lines) + "\n"


PAGES = {"functions.md": reference, "features.md": features}

if __name__ == "__main__":
    for page, text in PAGES.items():
        write_text(Path(sys.argv[1], page), text())
