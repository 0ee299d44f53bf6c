"""Cells of a CSV or TSV file that stay text in a spreadsheet."""

from __future__ import annotations

import re

FORMULA = re.compile(r"""(?<![^;,\t])(?=["']*[=+\-@])""")  # a spreadsheet would run a cell that starts here
_NUMBER = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?")


def cell(value: str, delimiter: str, keep_numbers: bool = False) -> str:
    """A spreadsheet may split at any of the usual delimiters, so no formula may follow one."""
    value = value if keep_numbers and _NUMBER.fullmatch(value) else FORMULA.sub("'", value)
    return '"' + value.replace('"', '""') + '"' if re.search(f'["\n\r;{delimiter}]', value) else value
