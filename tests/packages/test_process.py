"""How the package behaves in a process: threads, Ctrl-C, pickling, memory and notebooks."""

import gc
import multiprocessing
import os
import pickle
import pty
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import nbclient
import nbformat
import networkx
import pytest
import throng_social as throng

# It would take minutes, so a test that waits for its end fails by its time limit.
ENDLESS = {"vary": {"users": [200_000] * 100}, "seeds": 10}
SLOW = {"users": 5_000_000, "mean_degree": 20}


def threads():
    return len(os.listdir("/proc/self/task"))


def wait_until(condition):
    limit = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < limit
        time.sleep(0.02)


@pytest.mark.parametrize(
    "call", [lambda **it: throng.generate(**SLOW, **it), lambda **it: throng.sweep(**ENDLESS, **it)]
)
def test_another_thread_can_interrupt_and_the_work_then_ends(call):
    # A shell's background job starts with the signal ignored, and this test would then never end.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    has_started, before = threading.Event(), threads()

    def interrupt():
        has_started.wait()
        signal.raise_signal(signal.SIGINT)

    threading.Thread(target=interrupt).start()
    heard = []
    with pytest.raises(KeyboardInterrupt):
        call(
            progress=lambda activity, done: activity and (heard.append(activity), has_started.set())
        )
    wait_until(lambda: threads() <= before)
    assert set(heard) <= {"Linking users", "Run 1 of 1000"}
    assert len(throng.generate("karate").users) == 34


def test_an_interrupted_write_leaves_the_folder_as_it_was():
    earlier = {path: path.read_bytes() for path in throng.generate("karate").write("out")}

    def stop_writing(activity, done):
        if activity.startswith("Writing"):
            raise KeyboardInterrupt

    data = throng.generate(users=100_000, mean_degree=20, progress=stop_writing)
    with pytest.raises(KeyboardInterrupt):
        data.write("out", format="gexf")
    wait_until(lambda: set(Path("out").iterdir()) == set(earlier))
    assert {path: path.read_bytes() for path in earlier} == earlier


def test_a_terminal_shows_progress_and_a_pipe_does_not():
    program = [sys.executable, "-c", f"import throng_social; throng_social.sweep(**{ENDLESS})"]
    screen, terminal = pty.openpty()
    with subprocess.Popen(program, stderr=subprocess.PIPE) as piped:
        with subprocess.Popen(program, stderr=terminal) as shown:
            seen = b""
            while b"] 2 s  Run " not in seen:
                seen += os.read(screen, 1000)
            shown.kill()
        piped.kill()
        assert piped.stderr.read() == b""


def made_with(seed):
    return throng.generate("town", graph=networkx.grid_2d_graph(6, 6), seed=seed)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_results_come_back_from_other_processes(method):
    ours = made_with(2)
    with multiprocessing.get_context(method).Pool(1) as pool:
        theirs = pool.map_async(made_with, [1, 2]).get(timeout=120)[1]
    assert theirs.users.equals(ours.users) and theirs.report == ours.report
    assert list(theirs.to_networkx()) == list(ours.to_networkx())
    for data, folder in [(ours, "a"), (theirs, "b")]:
        data.write(folder)
    assert Path("a/users.csv").read_bytes() == Path("b/users.csv").read_bytes()
    recipe = throng.learn(throng.generate("town").users)
    assert pickle.loads(pickle.dumps(recipe)).columns == recipe.columns


def test_a_thousand_calls_do_not_grow_memory():
    def resident_after(calls):
        for seed in range(calls):
            data = throng.generate("campus", users=200, mean_degree=20, seed=seed)
            throng.score(data, data.arrow["users"]["role"].to_pylist())
            assert len(data.arrow["links"]) == 2000
            with pytest.raises(throng.RecipeError):
                throng.generate(users=-1)
        gc.collect()
        return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")

    # The links alone of 500 results take 24 MB. A leak shows in both halves, and a single step of
    # the allocator only in one.
    warm, half, whole = map(resident_after, [100, 500, 500])
    assert min(half - warm, whole - half) < 5e6


def test_the_notebook_runs_and_shows_the_methods_failing_as_the_mixing_rises():
    notebook = nbformat.read(Path(__file__).parents[2] / "docs/mixing.ipynb", 4)
    checks = [
        "assert (means.loc[0.1] > 0.95).all() and (means.loc[0.8] < 0.3).all()",
        "throng.generate('town', set={'people.attributes.Email.name': '<b>'}, graph=graph)",
        "throng.learn(data.users.assign(**{'<b>': 1}))",
        "import time, throng_social._progress as bar\n"
        "with bar.showing(None) as show: time.sleep(0.6); show('Waiting', 0.5); print('shown')",
    ]
    notebook.cells += map(nbformat.v4.new_code_cell, checks)
    nbclient.NotebookClient(notebook, timeout=600).execute()
    shown = [
        output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])
    ]
    assert any("image/png" in each for each in shown)
    pictured, own, learnt = (each["text/html"] for each in shown if "text/html" in each)
    assert pictured.count("<circle") == 1000 and "1,000 users" in pictured
    assert all("&lt;b&gt;" in html and "<b>" not in html for html in (own, learnt))
    assert notebook.cells[-1].outputs[0].data == {"text/plain": ""}
