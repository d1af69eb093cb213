"""Adds a checkout's public Rust API to xtask/tests/released_api/listing.rs.

Each line is a use of the API that the compiler checks, so the listing holds whichever crate
defines an item later. Run this on each release: python3 xtask/api/listing.py [CHECKOUT]
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from rust_syntax import Json, Syntax, variant

ROOT = Path(__file__).resolve().parents[2]
LISTING = ROOT / "xtask/tests/released_api/listing.rs"
FRONT_DOORS = {"bp-cli", "bp-python", "bp-web"}
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


class Crate:
    """The uses of one crate's API, each as one item."""

    def __init__(self, document: Json) -> None:
        self.index = document["index"]
        self.syntax = Syntax(document["paths"])
        self.root = self.item(document["root"])

    def item(self, number: int) -> Json:
        return self.index[str(number)]

    def module(self, item: Json, path: str) -> Iterator[str]:
        for child in map(self.item, item["inner"]["module"]["items"]):
            export = child["inner"].get("use")
            name = f"{path}::{(export or child)['name']}"
            if export and (export["is_glob"] or str(export["id"]) not in self.index):
                if export["is_glob"]:
                    raise ValueError(f"{path} re-exports a glob; name its items")
                yield f"use {name};"
            else:
                yield from self.named(self.item(export["id"]) if export else child, name)

    def named(self, item: Json, path: str) -> Iterator[str]:
        match variant(item["inner"]):
            case "module", _:
                yield from self.module(item, path)
            case "constant", constant:
                yield f"const _: {self.syntax.type(constant['type'])} = {path};"
            case "type_alias", alias:
                yield f"fn f(v: {path}) -> {self.syntax.type(alias['type'])} {{ v }}"
            case "function", function:
                yield call(self.syntax, function, path, [])
            case (("struct" | "enum"), inner):
                yield from self.shape(item, inner, path)
                for block in map(self.item, inner["impls"]):
                    yield from self.implementation(block["inner"]["impl"], inner["generics"])
            case kind, _:
                raise ValueError(f"{path} is a {kind}, which is not handled")

    def fields(self, item: Json, kind: Json, path: str) -> tuple[str, str]:
        """A pattern for a struct or a variant, and statements that fix the types of its fields."""
        inner = variant(kind)[1] or []
        numbers = inner["fields"] if isinstance(inner, dict) else inner
        is_open = "non_exhaustive" in item["attrs"] or None in numbers
        is_open |= isinstance(inner, dict) and inner["has_stripped_fields"]
        fields = [self.item(number) for number in numbers if number is not None]
        bindings = [f"{field['name']}: f{at}" for at, field in enumerate(fields)]
        types = [self.syntax.type(field["inner"]["struct_field"]) for field in fields]
        pattern = f"{path} {{ {', '.join(bindings + ['..'] * is_open)} }}"
        return pattern, " ".join(f"let _: {kind} = f{at};" for at, kind in enumerate(types))

    def shape(self, item: Json, inner: Json, path: str) -> Iterator[str]:
        parameters, clause = self.syntax.generics(inner["generics"])
        opening = f"fn f{parameters}(v: {path}{parameters}){clause}"
        if "kind" in inner:
            pattern, types = self.fields(item, inner["kind"], path)
            yield f"{opening} {{ let {pattern} = v; {types} }}"
            return
        patterns = []
        for each in map(self.item, inner["variants"]):
            kind, name = each["inner"]["variant"]["kind"], f"{path}::{each['name']}"
            pattern, types = self.fields(each, kind, name)
            patterns.append(name if kind == "plain" else pattern)
            yield f"{opening} {{ if let {patterns[-1]} = v {{ {types} }} }}"
        if "non_exhaustive" not in item["attrs"]:
            yield f"{opening} {{ match v {{ {' '.join(f'{p} => {{}}' for p in patterns)} }} }}"

    def implementation(self, block: Json, generics: Json) -> Iterator[str]:
        trait = block["trait"]
        if block["blanket_impl"] or block["is_negative"]:
            return
        if trait and trait["path"].split("::")[-1] in UNSTABLE_TRAITS:
            return
        # Our own traits are all internal: `named` would refuse a public one.
        if trait and self.syntax.path(trait).startswith("bp_"):
            return
        owner = self.syntax.type(block["for"])
        syntax = self.syntax.within(owner)
        members = [self.item(number) for number in block["items"]]
        if trait:
            # An automatic implementation does not repeat the bounds of its type.
            own = [generics] if block["is_synthetic"] else []
            parameters, clause = syntax.generics(block["generics"], *own)
            bound = syntax.path(trait)
            uses = [f"fn is{parameters}(_: impl {bound}){clause} {{}}"]
            for member in members:
                if kind := member["inner"].get("assoc_type"):
                    named = f"<{owner} as {bound}>::{member['name']}"
                    uses.append(f"let _ = |x: {named}| -> {syntax.type(kind['type'])} {{ x }};")
            names = ", ".join(name for name in parameters[1:-1].split(", ") if name[:1] != "'")
            uses.append(f"is::<{names}>(v);" if names else "is(v);")
            yield f"fn f{parameters}(v: {owner}){clause} {{ {' '.join(uses)} }}"
            return
        for member in members:
            kind, inner = variant(member["inner"])
            name = f"<{owner}>::{member['name']}"
            if kind == "function":
                yield call(syntax, inner, name, [block["generics"]])
            else:
                yield f"const _: {syntax.type(inner['type'])} = {name};"


def call(syntax: Syntax, function: Json, path: str, outer: list[Json]) -> str:
    """A function of the same signature that calls `path`."""
    layers, inputs = [*outer, function["generics"]], function["sig"]["inputs"]
    types = [syntax.type(kind) for _, kind in inputs]
    output = syntax.output(function["sig"]["output"])
    # Lifetimes that `&self` leaves out have to be spelled in a free function.
    if inputs and inputs[0][0] == "self" and types[0].startswith("&") and types[0][1] != "'":
        layers.append({"params": [{"name": "'s", "kind": {}}], "where_predicates": []})
        types[0] = "&'s " + types[0][1:]
        output = output.replace("'_", "'s").replace("&", "&'s ").replace("&'s '", "&'")
    parameters, clause = syntax.generics(*layers)
    names = [f"a{at}" for at in range(len(inputs))]
    given = ", ".join(f"{name}: {kind}" for name, kind in zip(names, types, strict=True))
    keyword = "const fn" if function["header"]["is_const"] else "fn"
    return f"{keyword} f{parameters}({given}){output}{clause} {{ {path}({', '.join(names)}) }}"


def uses(checkout: Path) -> Iterator[str]:
    names = sorted({path.name for path in (checkout / "crates").iterdir()} - FRONT_DOORS)
    target = ROOT / "target/api"
    flags = {"RUSTC_BOOTSTRAP": "1", "RUSTDOCFLAGS": "-Z unstable-options --output-format json"}
    command = ["cargo", "doc", "--no-deps", "--target-dir", str(target)]
    packages = [f"--package={name}" for name in names]
    subprocess.run(command + packages, cwd=checkout, env=os.environ | flags, check=True)
    for name in (name.replace("-", "_") for name in names):
        crate = Crate(json.loads((target / f"doc/{name}.json").read_text()))
        yield from crate.module(crate.root, name)


def main() -> None:
    checkout = Path(sys.argv[1]) if sys.argv[1:] else ROOT
    lines = LISTING.read_text().splitlines() + [f"const _: () = {{ {x} }};" for x in uses(checkout)]
    LISTING.write_text("".join(f"{line}\n" for line in dict.fromkeys(lines)))


if __name__ == "__main__":
    main()
