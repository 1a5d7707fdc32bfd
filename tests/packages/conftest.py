import os
import subprocess

import pytest


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    """Runs the command that cargo built, and returns what it prints."""

    def run(*arguments):
        words = [os.environ["THRONG"], *map(str, arguments)]
        return subprocess.run(words, stdout=subprocess.PIPE, text=True, check=True).stdout

    return run
