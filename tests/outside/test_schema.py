"""The recipe's JSON Schema, judged by a validator that we did not write, and the report's keys."""

import json
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator
from support import Output, attempt, throng

DOCS = Path(__file__).parents[2] / "docs"
SCHEMA = json.loads((DOCS / "recipe.schema.json").read_text("utf-8"))


def test_every_preset_is_valid():
    Draft202012Validator.check_schema(SCHEMA)
    names = [line.split()[0] for line in throng("presets").splitlines()]
    assert len(names) > 10
    for name in names:
        Draft202012Validator(SCHEMA).validate(json.loads(throng("presets", name)))


@pytest.mark.parametrize(
    ("recipe", "is_valid"),
    [
        ({}, True),
        ({"network": {"users": 500}, "communities": {"count": 3}}, True),
        ({"people": {"attributes": [{"name": "Year", "values": [2024, "later"]}]}}, True),
        ({"people": {"attributes": [{"name": "N", "quantiles": [1, 2], "homophily": 0}]}}, True),
        ({"people": {"attributes": [{"name": "N", "kind": "email", "homophily": 0}]}}, False),
        ({"network": {"user": 500}}, False),
        ({"network": {"model": "rmat", "users": 0}}, False),
        ({"communities": {"method": "guess"}}, False),
        ({"people": {"attributes": [{"name": "Year"}]}}, False),
        ({"endorsements": {"matrix": [[2]]}}, False),
        ({"version": 999}, False),
    ],
)
def test_the_schema_and_the_command_agree(recipe, is_valid, tmp_path):
    (tmp_path / "recipe.json").write_text(json.dumps(recipe))
    result = attempt("generate", tmp_path / "recipe.json", "--out", tmp_path / "out")
    assert (result.returncode == 0) == is_valid, result.stderr
    assert Draft202012Validator(SCHEMA).is_valid(recipe) == is_valid


def keys_in(value):
    if isinstance(value, dict):
        return set(value).union(*map(keys_in, value.values()))
    return set().union(*map(keys_in, value)) if isinstance(value, list) else set()


def test_the_manual_names_every_key_of_the_report(tmp_path):
    manual = (DOCS / "output.md").read_text("utf-8").split("## `report.json`")[1]
    town = Output(tmp_path / "town", "--preset=town", "--set=endorsements.gathering=0")
    # The town has no conflict, and the default has some.
    keys = keys_in([town.report, Output(tmp_path / "default").report])
    assert {"conflicts", "wanted", "nmi", "holders"} <= keys
    assert [key for key in keys if f"`{key}`" not in manual] == []
