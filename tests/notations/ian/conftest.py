import pytest

import kbmt

BLANK = '[ ]{}""(BLK)<,,>;\n'
LETTERS = "".join(f'[{c}]{{}}"{c}"({c.upper()})<,,>;\n' for c in "pqrst")


@pytest.fixture
def files(here):
    def make(t_rules="", d_rules="", entries=LETTERS):
        return kbmt.GrammarFiles(
            dictionary=here("w.dic", entries), t_rules=here("t.trules", t_rules), d_rules=here("d.drules", d_rules)
        )

    return make


@pytest.fixture
def board(files):
    """The lists and relations that the rules leave, with each node as its string and its new features."""

    def final(text, t_rules="", d_rules="", entries=LETTERS, full=False):
        import re

        [analysis] = kbmt.analyze(text, grammar=files(t_rules, d_rules, entries), trace="minimal")
        assert analysis.error is None
        state = " ".join(analysis.trace[-2].state)
        state = state if full else re.sub(r",\[\[\w*\]\]|,[PQRST]\b", "", state)
        return re.sub(r":\d+", ":", state.replace('"', ""))

    return final


@pytest.fixture
def say(files):
    def text(unl, t_rules="", d_rules="", entries=LETTERS):
        [result] = kbmt.generate(unl, grammar=files(t_rules, d_rules, entries))
        assert result.error is None
        return result.text

    return text
