"""The package for Python gives the command's bytes, and tables that agree with them."""

import filecmp
import os
import shutil

import pandas
import pytest
import throng_social as throng

LARGE = [] if os.environ.get("THRONG_LARGE_PRESETS") else ["epicnet", "epicnet-directed"]
FORMATS = "medici graphml gexf cidlpa gexf-1.2 npz sql json neo4j parquet".split()


def assert_same_folders():
    names = sorted(os.listdir("theirs"))
    assert sorted(os.listdir("ours")) == names
    assert filecmp.cmpfiles("ours", "theirs", names, shallow=False)[0] == names
    for folder in ("ours", "theirs"):
        shutil.rmtree(folder)


@pytest.mark.parametrize("preset", [name for name in throng.presets() if name not in LARGE])
def test_a_preset_gives_the_bytes_of_the_command(preset, command):
    command("generate", "--preset", preset, "--out=theirs", "--quiet")
    throng.generate(preset).write("ours")
    assert_same_folders()


def test_every_format_and_option_gives_the_bytes_of_the_command(command):
    data = throng.generate("social-app", users=150, seed=7, set={"endorsements": {}})
    flags = ["--preset=social-app", "--set=network.users=150", "--seed=7", "--set=endorsements={}"]
    cases = [({"format": name}, [f"--format={name}"]) for name in FORMATS] + [
        ({"separator": "semicolon"}, ["--out-separator=semicolon"]),
        ({"byte_order_mark": True}, ["--byte-order-mark"]),
        ({"format": "npz", "label": "Gender"}, ["--format=npz", "--label=Gender"]),
    ]
    for options, further in cases:
        command("generate", *flags, *further, "--out=theirs", "--quiet")
        data.write("ours", **options)
        assert_same_folders()


@pytest.mark.parametrize("preset", ["social-app", "linkedin", "epicnet-small", "medici"])
def test_every_table_has_the_values_of_its_file(preset):
    data = throng.generate(preset)
    written = {path.stem: path for path in data.write("out") if path.suffix == ".csv"}
    assert list(data.tables) == list(written)
    for name, frame in data.tables.items():
        data.arrow[name].validate(full=True)
        texts = pandas.read_csv(written[name], dtype=str, keep_default_na=False)
        assert list(frame) == list(texts) and len(frame) == len(texts)
        for column, cells in texts.items():
            assert (frame[column].isna() == (cells == "")).all(), (name, column)
            values, cells = frame[column].dropna(), cells[cells != ""]
            if values.dtype.kind == "M":
                expected = pandas.to_datetime(cells, utc=values.dt.tz is not None)
            else:
                expected = cells.map({"i": int, "f": float}.get(values.dtype.kind, str))
            assert values.tolist() == expected.tolist(), (name, column)
