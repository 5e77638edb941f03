"""Prints a user of every public item, from rustdoc's JSON. Run it once, on a release:

    RUSTC_BOOTSTRAP=1 RUSTDOCFLAGS="-Z unstable-options --output-format json" \\
        cargo doc --workspace --exclude xtask --exclude polarlab-c --lib --no-deps
    python3 .ci/api/list_items.py target/doc/*.json \\
        | grep -Fxvf <(grep -h ^const OLDER_LISTS) > xtask/tests/released_api/items_COMMIT.rs

Each list there leaves out the lines that an older one has. The C library has a header instead.
It reads the JSON of Rust 1.95, and stops at any construct that it cannot write.
"""

import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Json = Any

UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}
FACADES = {"serde_core": "serde", "rand_core": "rand"}


def only(tagged: Json) -> tuple[str, Json]:
    """The variant and the contents of a serialised enum."""
    return (tagged, None) if isinstance(tagged, str) else next(iter(tagged.items()))


def angled(parts: list[str]) -> str:
    return f"<{', '.join(parts)}>" if parts else ""


class Crate:
    """One crate's JSON, and its types as Rust source."""

    def __init__(self, file: Path, public_paths: dict[tuple[str, ...], str]) -> None:
        self.json = json.loads(file.read_text())
        self.public_paths = public_paths
        root = self.item(self.json["root"])
        self.exports = sorted(self.walk(root, root["name"]), key=lambda export: export[0])
        for path, item in self.exports:
            if item:
                public_paths.setdefault(self.definition(item["id"]), path)

    def item(self, number: int) -> Json:
        return self.json["index"].get(str(number))

    def definition(self, number: int) -> tuple[str, ...]:
        return tuple(self.json["paths"][str(number)]["path"])

    def walk(self, module: Json, prefix: str) -> Iterator[tuple[str, Json]]:
        """Each public path, with its item unless another crate defines that."""
        for item in map(self.item, module["inner"]["module"]["items"]):
            name = item["name"]
            if use := item["inner"].get("use"):
                assert not use["is_glob"]
                name, item = use["name"], self.item(use["id"])
            yield f"{prefix}::{name}", item
            if item and "module" in item["inner"]:
                yield from self.walk(item, f"{prefix}::{name}")

    def path(self, path: Json, more: tuple[str, ...] = ()) -> str:
        definition = self.definition(path["id"])
        crate, module, name = definition[0], definition[1], definition[-1]
        is_standard = crate in ("core", "alloc", "std")
        outside = f"std::{module}" if is_standard else FACADES.get(crate, crate)
        if "atomic" in definition:
            outside += "::atomic"
        if name == "Result" and module == "result":
            return name + self.arguments(path["args"], more)
        public = self.public_paths.get(definition, f"{outside}::{name}")
        return public + self.arguments(path["args"], more)

    def arguments(self, arguments: Json, more: tuple[str, ...]) -> str:
        if not arguments:
            return angled(list(more))
        if call := arguments.get("parenthesized"):
            output = f" -> {self.type(call['output'])}" if call["output"] else ""
            return f"({', '.join(map(self.type, call['inputs']))}){output}"
        given = arguments["angle_bracketed"]
        parts = [each.get("lifetime") or self.type(each["type"]) for each in given["args"]]
        for each in given["constraints"]:
            parts.append(f"{each['name']} = {self.type(each['binding']['equality']['type'])}")
        return angled([*parts, *more])

    def bounds(self, bounds: Json) -> str:
        def bound(kind: str, inner: Json) -> str:
            if kind == "outlives":
                return str(inner)
            if kind == "use":
                return "use" + (angled([only(each)[1] for each in inner]) or "<>")
            return "?" * (inner["modifier"] == "maybe") + self.path(inner["trait"])

        return " + ".join(bound(*only(each)) for each in bounds)

    def type(self, tagged: Json) -> str:
        match only(tagged):
            case ("primitive" | "generic", name):
                return str(name)
            case ("resolved_path", path):
                return self.path(path)
            case ("slice", element):
                return f"[{self.type(element)}]"
            case ("array", array):
                return f"[{self.type(array['type'])}; {array['len']}]"
            case ("tuple", elements):
                return f"({' '.join(self.type(element) + ',' for element in elements)})"
            case ("borrowed_ref", reference):
                lifetime = f"{reference['lifetime']} " if reference["lifetime"] else ""
                target = self.type(reference["type"])
                target = f"({target})" if target.startswith(("impl ", "dyn ")) else target
                return f"&{lifetime}{'mut ' * reference['is_mutable']}{target}"
            case ("impl_trait", bounds):
                return f"impl {self.bounds(bounds)}"
            case ("dyn_trait", dynamic):
                return "dyn " + " + ".join(self.path(each["trait"]) for each in dynamic["traits"])
            case ("qualified_path", path):
                return f"{self.type(path['self_type'])}::{path['name']}"
        raise NotImplementedError(tagged)

    def generics(self, *lists: Json) -> tuple[list[str], str]:
        """The parameters with their bounds, and the where clause."""
        parameters, predicates = [], []
        for generics in lists:
            for parameter in generics["params"]:
                kind, inner = only(parameter["kind"])
                if kind == "lifetime":
                    parameters.append(parameter["name"])
                elif not inner["is_synthetic"]:
                    parameters.append(f"{parameter['name']}: {self.bounds(inner['bounds'])}")
            for predicate in generics["where_predicates"]:
                bound = predicate["bound_predicate"]
                predicates.append(f"{self.type(bound['type'])}: {self.bounds(bound['bounds'])}")
        return parameters, f" where {', '.join(predicates)}" if predicates else ""


def call(crate: Crate, path: str, function: Json, owner: str = "", *outer: Json) -> str:
    """A function of the same signature that calls this one."""
    parameters, where = crate.generics(*outer, function["generics"])
    inputs = [crate.type(kind) for _, kind in function["sig"]["inputs"]]
    output = crate.type(function["sig"]["output"] or {"tuple": []})
    if inputs and re.fullmatch(r"&(mut )?Self", inputs[0]) and re.search(r"&|'_|impl ", output):
        parameters, inputs[0] = ["'s", *parameters], inputs[0].replace("&", "&'s ")
        output = re.sub(r"&(?!')", "&'s ", output).replace("'_", "'s")
    names = [f"a{index}" for index in range(len(inputs))]
    typed = ", ".join(f"{name}: {kind}" for name, kind in zip(names, inputs, strict=True))
    head = f"{'const ' * function['header']['is_const']}fn f{angled(parameters)}({typed})"
    return f"{head} -> {output}{where} {{ {path}({', '.join(names)}) }}".replace("Self", owner)


def members(crate: Crate, path: str, inner: Json) -> Iterator[str]:
    """Uses of a type's methods, constants and traits."""
    traits = []
    for block in (crate.item(number)["inner"]["impl"] for number in inner["impls"]):
        if block["blanket_impl"] or block["is_negative"]:
            continue
        owner, items = crate.type(block["for"]), [crate.item(each) for each in block["items"]]
        if not block["trait"]:
            for item in items:
                member = f"<{owner}>::{item['name']}"
                if function := item["inner"].get("function"):
                    yield call(crate, member, function, owner, block["generics"])
                else:
                    kind = crate.type(item["inner"]["assoc_const"]["type"]).replace("Self", owner)
                    yield f"const C: {kind} = {member};"
        elif crate.definition(block["trait"]["id"])[-1] not in UNSTABLE_TRAITS:
            types = [(item["name"], item["inner"].get("assoc_type")) for item in items if item]
            chosen = tuple(f"{name} = {crate.type(kind['type'])}" for name, kind in types if kind)
            trait = crate.path(block["trait"], chosen)
            parameters, where = crate.generics(block["generics"])
            if block["is_synthetic"]:  # An automatic trait omits the type's own bounds.
                parameters, _ = crate.generics(inner["generics"])
            if owner == path and not parameters:
                traits.append(trait)
            else:
                body = f"fn has{angled([*parameters, f'X: {trait}'])}(){where} {{}}"
                names = [each.split(":")[0] for each in parameters if not each.startswith("'")]
                body += f" has::{angled([*names, owner])}()"
                yield f"fn f{angled(parameters)}(){where} {{ {body} }}"
    if traits:
        yield f"fn has<X: {' + '.join(sorted(traits))}>() {{}} fn f() {{ has::<{path}>() }}"


def fields(crate: Crate, path: str, owner: str, item: Json, shape: Json) -> str:
    """Reads the fields of a struct or variant, and builds it from them if a user can."""
    kind, inner = only(shape)
    numbers = inner["fields"] if isinstance(inner, dict) else inner or []
    found = [crate.item(number) for number in numbers if number is not None]
    is_open = "non_exhaustive" in item["attrs"] or None in numbers
    is_open |= kind != "tuple" and bool(inner) and inner["has_stripped_fields"]
    types = [crate.type(field["inner"]["struct_field"]) for field in found]
    types = [re.sub(r"'\w+", "'static", kind) for kind in types]
    pattern = " ".join(f"{field['name']}: a{index}," for index, field in enumerate(found))
    if is_open:
        checks = " ".join(f"let _: &{kind} = a{index};" for index, kind in enumerate(types))
        body = f"if let {path} {{ {pattern} .. }} = x {{ {checks} }}"
        return f"fn f(x: &{owner}) {{ {body} }}" if found or path != owner else ""
    arguments = ", ".join(f"a{index}: {kind}" for index, kind in enumerate(types))
    values = ", ".join(f"a{index}" for index in range(len(found)))
    built = f"({values})" if kind == "tuple" else f" {{ {pattern} }}" if inner else ""
    return f"fn f({arguments}) -> {owner} {{ {path}{built} }}"


def implementation(crate: Crate, path: str, trait: Json) -> Iterator[str]:
    """An implementation with the required items alone, and one with all."""
    required, provided = [], []
    for item in map(crate.item, trait["items"]):
        if function := item["inner"].get("function"):
            parameters, where = crate.generics(function["generics"])
            inputs = [f"{name}: {crate.type(kind)}" for name, kind in function["sig"]["inputs"]]
            output = crate.type(function["sig"]["output"] or {"tuple": []})
            head = f"fn {item['name']}{angled(parameters)}({', '.join(inputs)}) -> {output}{where}"
            (provided if function["has_body"] else required).append(head + " { loop {} }")
        else:
            required.append(f"type {item['name']} = u8;")
    for items in [required, required + provided][: 1 + bool(provided)]:
        yield f"#[derive(Clone, Debug)] struct S; impl {path} for S {{ {' '.join(items)} }}"
    if trait["is_dyn_compatible"] and not any(each.startswith("type") for each in required):
        yield f"fn f(_: &dyn {path}) {{}}"


def uses(crate: Crate, path: str, item: Json) -> Iterator[str]:
    yield f"use {path} as _;"
    match only(item["inner"]) if item else None:
        case ("function", function):
            yield call(crate, path, function)
        case ("constant", constant):
            yield f"const C: {crate.type(constant['type'])} = {path};"
        case ("type_alias", alias):
            yield f"fn f(x: {path}) -> {crate.type(alias['type'])} {{ x }}"
        case ("struct", struct):
            yield fields(crate, path, path, item, struct["kind"])
            yield from members(crate, path, struct)
        case ("enum", enum):
            variants = [crate.item(number) for number in enum["variants"]]
            for variant in variants:
                shape = variant["inner"]["variant"]["kind"]
                yield fields(crate, f"{path}::{variant['name']}", path, variant, shape)
            if "non_exhaustive" not in item["attrs"]:
                arms = " | ".join(f"{path}::{variant['name']} {{ .. }}" for variant in variants)
                yield f"fn f(x: {path}) {{ match x {{ {arms} => {{}} }} }}"
            yield from members(crate, path, enum)
        case ("trait", trait):
            yield from implementation(crate, path, trait)
        case ("module", _) | None:
            pass
        case other:
            raise NotImplementedError(other)


def main() -> None:
    public_paths: dict[tuple[str, ...], str] = {}
    crates = [Crate(Path(file), public_paths) for file in sorted(sys.argv[1:])]
    print("// Written by .ci/api/list_items.py. Do not edit.")
    for crate in crates:
        for path, item in crate.exports:
            for use in filter(None, uses(crate, path, item)):
                print(f"const _: () = {{ {use} }};")


if __name__ == "__main__":
    main()
