"""The API check pins what one crate re-exports from another, or else refuses to write a program."""

import re
import subprocess

import pytest
from write_api import program

BASE = """
mod private {
    #[derive(Clone, Debug)]
    pub struct Point { pub x: u32, pub y: u32 }
    impl Point {
        pub fn shape(&self) -> crate::shapes::Shape { crate::shapes::Shape::Dot }
    }
}
pub use private::Point;
pub mod shapes {
    pub enum Shape { Dot, Line(u32) }
    pub trait Area { fn area(&self) -> u32; }
    impl Area for Shape { fn area(&self) -> u32 { 0 } }
    pub struct Boxed<T>(pub Vec<T>);
    pub type Maybe<T> = Option<T>;
    pub fn copy<T>(_: &T) where T: Copy {}
    pub mod limits { pub const MOST: u32 = 7; }
}
pub fn shapes() -> u8 { 2 }
#[doc(hidden)] pub struct Secret;
#[doc(hidden)] pub mod internal { pub struct Part; }
"""
FRONT = """
pub use base::Point as Place;
pub use base::shapes;
#[doc(hidden)] pub use base::Secret;
"""
DEPENDENCIES = {"base": [], "front": ["base"], "user": ["base", "front"]}


class Workspace:
    """The libraries `base` and `front`, and `user`, which is the program that pins them."""

    def __init__(self, folder):
        self.folder = folder
        members = list(DEPENDENCIES)
        (folder / "Cargo.toml").write_text(f'[workspace]\nresolver = "3"\nmembers = {members}')
        for name, dependencies in DEPENDENCIES.items():
            (folder / name / "src").mkdir(parents=True)
            lines = ["[package]", f'name = "{name}"', 'edition = "2024"', "[dependencies]"]
            lines += [f'{other}.path = "../{other}"' for other in dependencies]
            (folder / name / "Cargo.toml").write_text("\n".join(lines))
        self.write(base=BASE, front=FRONT, user="")

    def write(self, **sources):
        for name, source in sources.items():
            (self.folder / name / "src/lib.rs").write_text(source)

    def pin(self):
        return program(self.folder, ["base", "front"])

    def broken_lines(self, pinned):
        self.write(user=pinned)
        command = ["cargo", "check", "-p=user", "--message-format=short"]
        result = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        numbers = re.findall(r"^user.src.lib\.rs:(\d+):\d+: error", result.stderr, re.MULTILINE)
        assert bool(numbers) == (result.returncode != 0), result.stderr
        return [pinned.splitlines()[int(number) - 1] for number in numbers]


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("CARGO_TARGET_DIR", raising=False)
        yield Workspace(tmp_path_factory.mktemp("crates"))


@pytest.fixture(scope="module")
def pinned(workspace):
    workspace.write(base=BASE, front=FRONT)
    return workspace.pin()


def test_the_program_compiles_and_allows_additions(workspace, pinned):
    assert "Secret" not in pinned
    added = "impl Point { pub fn new() {} }"
    for base, front in [(BASE, FRONT), (BASE + added, FRONT + "pub use base::Point;")]:
        workspace.write(base=base, front=front)
        assert workspace.broken_lines(pinned) == []


@pytest.mark.parametrize(
    "old, new, use",
    [
        ("pub y: u32", "pub y: u64", "front::Place { y: field"),
        ("pub y: u32", "pub y: u32, pub z: u32", "drop(front::Place {"),
        ("pub fn shape(", "fn shape(", "front::Place::shape"),
        ("Clone, Debug", "Debug", "(value: front::Place) -> impl Clone"),
        ("Line(u32)", "Line(u8)", "front::shapes::Shape::Line { 0: field"),
        ("Line(u32)", "Line(u32), Ring", "match value { front::shapes::Shape::Dot"),
        ("-> u32; }", "-> u32; fn more() {} }", "&dyn front::shapes::Area"),
        ("impl Area for Shape", "impl Shape", "(value: front::shapes::Shape) -> impl"),
        ("pub Vec<T>", "pub std::rc::Rc<T>", "(value: front::shapes::Boxed<T>) -> impl Send"),
        ("= Option<T>", "= Vec<T>", "front::shapes::Maybe<T>"),
        ("T: Copy", "T: Copy + Default", "front::shapes::copy::<T>"),
        ("MOST: u32", "MOST: u16", "front::shapes::limits::MOST"),
        ("shapes() -> u8", "shapes() -> i8", "front::shapes()"),
        ("Point as Place", "Point", "front::Place"),
        ("pub use base::shapes;", "", "use front::shapes::"),
        ("pub use base::Point as Place;", "pub struct Place;", "is::<base::Point>"),
    ],
)
def test_a_breaking_change_is_caught_at_the_new_path(workspace, pinned, old, new, use):
    assert (BASE + FRONT).count(old) == 1
    workspace.write(base=BASE.replace(old, new), front=FRONT.replace(old, new))
    assert any(use in line and "front::" in line for line in workspace.broken_lines(pinned))


@pytest.mark.parametrize(
    "line, reason",
    [
        ("pub use base::shapes::*;", "a glob"),
        ("pub use std::time::Duration;", "a crate that is not pinned"),
        ("pub use base::Secret as Open;", "does not document"),
        ("pub mod inner { #[doc(inline)] pub use base::Secret; }", "does not document"),
        ("pub fn all<T>() where Vec<T>: Clone {}", "a where clause"),
        ("pub use base::internal;", "does not document"),
        ("pub use base::internal::Part;", "does not document"),
        ("pub use base::shapes::Shape::Dot;", "the item front::Dot"),
    ],
)
def test_what_cannot_be_pinned_is_refused(workspace, line, reason):
    workspace.write(base=BASE, front=FRONT + line)
    with pytest.raises(SystemExit, match=reason):
        workspace.pin()
