"""Reads rustdoc's JSON, and spells its types as a program outside the crates would."""

import copy
import json
import os
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass, replace
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

Json = dict[str, Any]

# The format is unstable, and a changed key could hide items without an error.
FORMAT_VERSION = 57

# Rustdoc gives the place where an item is defined, which is often a private module.
FOREIGN_PATHS = {
    "alloc::borrow::Cow": "std::borrow::Cow",
    "alloc::boxed::Box": "Box",
    "alloc::collections::btree::map::BTreeMap": "std::collections::BTreeMap",
    "alloc::string::String": "String",
    "alloc::sync::Arc": "std::sync::Arc",
    "alloc::vec::Vec": "Vec",
    "core::borrow::Borrow": "std::borrow::Borrow",
    "core::clone::Clone": "Clone",
    "core::cmp::Eq": "Eq",
    "core::cmp::Ord": "Ord",
    "core::cmp::Ordering": "std::cmp::Ordering",
    "core::cmp::PartialEq": "PartialEq",
    "core::cmp::PartialOrd": "PartialOrd",
    "core::convert::AsRef": "AsRef",
    "core::convert::From": "From",
    "core::convert::Into": "Into",
    "core::convert::TryFrom": "TryFrom",
    "core::default::Default": "Default",
    "core::error::Error": "std::error::Error",
    "core::fmt::Debug": "std::fmt::Debug",
    "core::fmt::Display": "std::fmt::Display",
    "core::hash::Hash": "std::hash::Hash",
    "core::iter::traits::collect::IntoIterator": "IntoIterator",
    "core::iter::traits::exact_size::ExactSizeIterator": "ExactSizeIterator",
    "core::iter::traits::iterator::Iterator": "Iterator",
    "core::marker::Copy": "Copy",
    "core::marker::Send": "Send",
    "core::marker::Sync": "Sync",
    "core::ops::function::Fn": "Fn",
    "core::ops::function::FnMut": "FnMut",
    "core::ops::range::Range": "std::ops::Range",
    "core::option::Option": "Option",
    "core::result::Result": "Result",
    "serde_core::de::Deserialize": "serde::Deserialize",
    "serde_core::de::DeserializeOwned": "serde::de::DeserializeOwned",
    "serde_core::ser::Serialize": "serde::Serialize",
    "serde_json::value::Value": "serde_json::Value",
    "std::io::Write": "std::io::Write",
    "std::io::error::Result": "std::io::Result",
}


def unknown(what: str, detail: object) -> NoReturn:
    raise SystemExit(f"error: cannot write {what}: {detail}")


def angled(parts: list[str]) -> str:
    return f"<{', '.join(parts)}>" if parts else ""


def document(workspace: Path, package: str, *flags: str) -> Json:
    """Rustdoc's description of a package's library."""
    target = Path(os.environ.get("CARGO_TARGET_DIR") or workspace / "target").resolve()
    # RUSTC_BOOTSTRAP would make cargo rebuild what other builds have left in the folder.
    target /= "released-api"
    output = target / "doc" / f"{package.replace('-', '_')}.json"
    # Runs with other flags write the same file, and cargo would take theirs for this one's.
    output.unlink(missing_ok=True)
    command = ["cargo", "rustdoc", "-p", package, "--lib", f"--target-dir={target}", "--"]
    command += ["-Z", "unstable-options", "--output-format", "json", *flags]
    subprocess.run(command, cwd=workspace, env={**os.environ, "RUSTC_BOOTSTRAP": "1"}, check=True)
    description = json.loads(output.read_bytes())
    if description["format_version"] != FORMAT_VERSION:
        unknown("from this version of rustdoc's format", description["format_version"])
    return description


class Export(NamedTuple):
    """A public path, with the item that it leads to and the crate that defines that item."""

    path: str
    crate: "Crate"
    item: Json


class Crate:
    """The items of one library, which may re-export those of `dependencies`."""

    def __init__(self, workspace: Path, package: str, dependencies: list["Crate"]) -> None:
        self.name = package.replace("-", "_")
        self.json = document(workspace, package)
        self.dependencies = {crate.name: crate for crate in dependencies}
        # Rustdoc drops the re-export of a hidden item without a word, so a second run looks for it.
        with_hidden = document(workspace, package, "--document-hidden-items")
        for use in foreign_re_exports(with_hidden, with_hidden["root"]):
            self.foreign_item(with_hidden, use)
        self.public = sorted(self.below(self.name, self.json["root"]), key=attrgetter("path"))

    def item(self, number: int) -> Json:
        return self.json["index"][str(number)]

    def defined_at(self, number: int) -> str:
        return "::".join(self.json["paths"][str(number)]["path"])

    def foreign_item(self, description: Json, use: Json) -> tuple["Crate", Json]:
        """What a re-export from another crate leads to. Each description numbers items anew."""
        wanted = description["paths"].get(str(use["id"]))
        crate = wanted and self.dependencies.get(wanted["path"][0])
        if not crate:
            unknown("a re-export from a crate that is not pinned", use["source"])
        found = [
            crate.item(number)
            for number, summary in crate.json["paths"].items()
            if (summary["path"], summary["kind"]) == (wanted["path"], wanted["kind"])
            and number in crate.json["index"]
        ]
        if len(found) != 1:
            unknown("a re-export of an item that its crate does not document", use["source"])
        return crate, found[0]

    def below(self, path: str, module: int) -> Iterator[Export]:
        """Each public path below a module."""
        for item in map(self.item, self.item(module)["inner"]["module"]["items"]):
            name, crate = item["name"], self
            if use := item["inner"].get("use"):
                if use["is_glob"]:
                    unknown(f"a glob re-export in {path}", use["source"])
                name = use["name"]
                if str(use["id"]) in self.json["index"]:
                    item = self.item(use["id"])
                else:
                    crate, item = self.foreign_item(self.json, use)
            yield Export(f"{path}::{name}", crate, item)
            if "module" in item["inner"]:
                yield from crate.below(f"{path}::{name}", item["id"])


def foreign_re_exports(description: Json, module: int) -> Iterator[Json]:
    """The `pub use` lines below a module that reach into other crates, and are not hidden."""
    index = description["index"]
    for item in (index[str(number)] for number in index[str(module)]["inner"]["module"]["items"]):
        if is_hidden(item):
            continue
        if use := item["inner"].get("use"):
            if str(use["id"]) not in index:
                yield use
                continue
            item = index[str(use["id"])]
        if "module" in item["inner"] and not is_hidden(item):
            yield from foreign_re_exports(description, item["id"])


def is_hidden(item: Json) -> bool:
    return {"other": "#[doc(hidden)]"} in item["attrs"]


def public_paths(crates: list[Crate]) -> dict[str, str]:
    """A path to each type and trait, by the place where it is defined.

    It is the shortest one in the first of `crates` that has any.
    """
    paths = dict(FOREIGN_PATHS)
    for crate in crates:
        for path, home, item in sorted(crate.public, key=lambda export: export.path.count("::")):
            if item["inner"].keys() & {"struct", "enum", "trait", "type_alias"}:
                paths.setdefault(home.defined_at(item["id"]), path)
    return paths


@dataclass(frozen=True)
class Speller:
    """Turns types and bounds into source text."""

    crate: Crate
    paths: dict[str, str]
    # The paths in the crates that define the items, where `paths` may have re-exports.
    original_paths: dict[str, str]
    self_type: str = "Self"
    elided_lifetime: str = "'_"

    def lifetime(self, name: str | None) -> str:
        return self.elided_lifetime if name in (None, "'_") else name

    def type(self, node: Json) -> str:
        match node:
            case {"generic": "Self"}:
                return self.self_type
            case {"primitive": name} | {"generic": name} if name != "never":
                return name
            case {"resolved_path": path}:
                return self.path(path)
            case {"borrowed_ref": {"lifetime": lifetime, "is_mutable": is_mutable, "type": to}}:
                prefix = f"&{self.lifetime(lifetime)} ".replace("'_ ", "") + "mut " * is_mutable
                is_sum = to.keys() & {"dyn_trait", "impl_trait"} and " + " in self.type(to)
                return prefix + (f"({self.type(to)})" if is_sum else self.type(to))
            case {"slice": element}:
                return f"[{self.type(element)}]"
            case {"array": {"type": element, "len": length}} if length.isdigit():
                return f"[{self.type(element)}; {length}]"
            case {"tuple": parts}:
                return f"({', '.join(map(self.type, parts))}{',' * (len(parts) == 1)})"
            case {"impl_trait": bounds}:
                return f"impl {self.bounds(bounds)}"
            case {"dyn_trait": {"traits": traits, "lifetime": lifetime}}:
                outlives = [self.lifetime(lifetime)] if lifetime else []
                return "dyn " + " + ".join([*map(self.trait, traits), *outlives])
            case {"function_pointer": {"sig": signature, "generic_params": [], "header": header}}:
                require_plain(header)
                inputs = [argument for _, argument in signature["inputs"]]
                return "fn" + self.call(inputs, signature["output"])
        unknown("this type", node)

    def result(self, node: Json | None) -> str:
        return f" -> {self.type(node)}" if node else ""

    def call(self, inputs: list[Json], output: Json | None) -> str:
        # Lifetimes that are left out here belong to this call, not to the enclosing function.
        inner = replace(self, elided_lifetime="'_")
        return f"({', '.join(map(inner.type, inputs))}){inner.result(output)}"

    def path(self, node: Json) -> str:
        defined_at = self.crate.defined_at(node["id"])
        if defined_at not in self.paths:
            unknown("a name that is neither exported nor in FOREIGN_PATHS", defined_at)
        name = self.paths[defined_at]
        match node["args"]:
            case None:
                return name
            case {"angle_bracketed": {"args": arguments, "constraints": constraints}}:
                return name + angled([self.argument(part) for part in arguments + constraints])
            case {"parenthesized": {"inputs": inputs, "output": output}}:
                return name + self.call(inputs, output)
        unknown("these generic arguments", node)

    def argument(self, node: Json) -> str:
        match node:
            case {"lifetime": name}:
                return self.lifetime(name)
            case {"type": argument}:
                return self.type(argument)
            case {"name": name, "args": None, "binding": {"equality": {"type": argument}}}:
                return f"{name} = {self.type(argument)}"
        unknown("this generic argument", node)

    def trait(self, node: Json) -> str:
        binder = angled(self.parameters(node["generic_params"]))
        return (f"for{binder} " if binder else "") + self.path(node["trait"])

    def bound(self, node: Json) -> str:
        match node:
            case {"trait_bound": {"modifier": "none"} as trait}:
                return self.trait(trait)
            case {"outlives": lifetime}:
                return self.lifetime(lifetime)
            case {"use": captured}:
                names = [part.get("param") or self.lifetime(part["lifetime"]) for part in captured]
                return f"use<{', '.join(names)}>"
        unknown("this bound", node)

    def bounds(self, nodes: list[Json]) -> str:
        return " + ".join(map(self.bound, nodes))

    def parameters(self, nodes: list[Json]) -> list[str]:
        """Generic parameters as they are declared, with their bounds."""
        declared = []
        for node in nodes:
            match node["kind"]:
                case {"type": {"is_synthetic": True}}:
                    # It stands for an `impl Trait` argument, which is spelled in its place.
                    continue
                case {"type": {"bounds": nested, "default": None}}:
                    bounds = self.bounds(nested)
                case {"lifetime": {"outlives": lifetimes}}:
                    bounds = " + ".join(lifetimes)
                case _:
                    unknown("this generic parameter", node)
            declared.append(f"{node['name']}: {bounds}" if bounds else node["name"])
        return declared

    def generics(self, node: Json) -> list[str]:
        """The parameters, with the bounds of a where clause moved to those that they are about."""
        parameters = copy.deepcopy(node["params"])
        types = {parameter["name"]: parameter["kind"].get("type") for parameter in parameters}
        for predicate in node["where_predicates"]:
            match predicate.get("bound_predicate"):
                case {"type": {"resolved_path": {"args": None}}}:
                    # Serde's derives state bounds on plain types, which hold or do not compile.
                    pass
                case {"type": {"generic": name}, "generic_params": [], "bounds": bounds} if (
                    types.get(name)
                ):
                    types[name]["bounds"] += bounds
                case _:
                    unknown("a where clause", predicate)
        return self.parameters(parameters)


def require_plain(header: Json) -> None:
    if header["is_unsafe"] or header["is_async"] or header["abi"] != "Rust":
        unknown("an unsafe, async or extern function", header)
