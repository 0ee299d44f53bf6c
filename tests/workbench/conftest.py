import shutil
from pathlib import Path

import pytest

from kbmt.authoring.editing.starting import start
from kbmt.workbench.server import create_app

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def folder(tmp_path):
    start(tmp_path / "p")
    return tmp_path / "p"


@pytest.fixture
def grammars(tmp_path):
    return lambda name: Path(shutil.copytree(EXAMPLES / name, tmp_path / name))


@pytest.fixture
def serve():
    """Gives a function that posts to a route, and checks the status."""

    def on(folder):
        client = create_app(folder, "secret").test_client()

        def post(route, status=200, headers=None, **data):
            path = route if route.startswith("/") else f"/ui/{route}"
            response = client.post(path, json=data, headers={"X-Kbmt-Token": "secret"} | (headers or {}))
            assert response.status_code == status, response.json
            return response.json

        post.client = client
        return post

    return on


@pytest.fixture
def post(serve, folder):
    return serve(folder)
