import os
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

import kbmt
from kbmt.base.source import Source
from kbmt.cli import main
from kbmt.unl.reader import read_document

settings.register_profile("quick", derandomize=True, max_examples=150, deadline=None, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session", autouse=True)
def cache(tmp_path_factory):
    """One for all the workers of a run, so that the built-in knowledge is compiled once."""
    base = tmp_path_factory.getbasetemp()
    os.environ["KBMT_CACHE"] = str((base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "cache")


@pytest.fixture(scope="session")
def english(cache):
    return kbmt.load()


@pytest.fixture
def here(tmp_path, monkeypatch):
    """Writes files into a fresh working folder."""
    monkeypatch.chdir(tmp_path)

    def write(name, content):
        path = Path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def project(here):
    """A project folder, p, over English."""

    def make(rules="", entries="", examples=""):
        here("p/knowledge_base/en/my.rules", rules)
        here("p/dictionaries/en/my.dic", entries)
        here("p/knowledge_base/en/examples/my.unl", examples)
        return "p"

    return make


@pytest.fixture
def toy(here):
    """A language of one phase and a few words, with nothing built in."""

    def make(rules, options=""):
        here("toy/knowledge_base/xx/phases.rules", f"(stage syntax (phase main {options}))")
        here("toy/knowledge_base/xx/main.rules", f"(phase main)\n{rules}")
        here(
            "toy/dictionaries/xx/words.dic",
            '[da] (pos=det, number=one)\n[wuf] "dog(icl>canine)" (pos=noun, number=one)\n'
            '[miz] "mouse(icl>rodent)" (pos=noun, number=many)\n[nom] (pos=verb)\n[nom] (pos=noun)\n',
        )
        return kbmt.load("xx", "toy")

    return make


@pytest.fixture
def no_trial(monkeypatch):
    """A lesson is not tried on the built-in examples, which takes seconds. For tests that do not look at the trial."""
    monkeypatch.setattr("kbmt.authoring.correcting.learning.changes_by", lambda *_: ([], 0))


@pytest.fixture
def run():
    def invoke(*arguments, input=None):
        return CliRunner().invoke(main, [str(argument) for argument in arguments], input=input, catch_exceptions=False)

    return invoke


@pytest.fixture(scope="session")
def read():
    return lambda text: read_document(Source("test.unl", text))


@pytest.fixture
def weighing(here):
    """The language of docs/choices.md in the folder w, and a project p over it. Gives the options that name them."""
    shutil.copytree(Path(__file__).parents[1] / "examples/choices", "w")

    def make(rules="", entries=""):
        here("p/knowledge_base/xx/my.rules", rules)
        here("p/dictionaries/xx/my.dic", entries)
        return "--lang", "xx", "--kb", "w", "--kb", "p"

    return make


@pytest.fixture
def weighed(weighing):
    """The same language, loaded."""

    def load(rules="", entries="", **options):
        weighing(rules, entries)
        return kbmt.load("xx", ["w", "p"], **options)

    return load
