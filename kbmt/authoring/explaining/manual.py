"""The reference of the rule functions, written from the registry."""

from __future__ import annotations

from kbmt.engine import functions
from kbmt.engine.language.registry import FUNCTIONS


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
        title, _, introduction = module.__doc__.strip().partition("\n\n")
        lines += ["", f"## {title}", "", introduction, "", "| Call | Kind | Meaning |", "|---|---|---|"]
        members = (function for function in FUNCTIONS.values() if function.run.__module__ == module.__name__)
        lines += [f"| `{function.usage}` | {function.role} | {function.doc} |" for function in members]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(reference(), end="")
