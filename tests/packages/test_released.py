"""A program that was written against a release of the package keeps working."""

import runpy
from pathlib import Path

import throng_social as throng

RELEASES = Path(__file__).parents[1] / "releases"
facts = runpy.run_path(str(RELEASES / "python_api.py"))["facts"]


def lost():
    pins = RELEASES.glob("*/python-api.txt")
    return {line for pin in pins for line in pin.read_text().splitlines()} - set(facts())


def test_every_released_name_and_parameter_is_still_there():
    assert lost() == set()


def test_a_changed_default_and_a_lost_member_would_be_noticed(monkeypatch):
    monkeypatch.setattr(throng.Dataset.to_igraph, "__kwdefaults__", {"weights": False})
    monkeypatch.delattr(throng.Dataset, "links")
    assert lost() == {"Dataset.to_igraph takes weights=True", "Dataset has links"}
