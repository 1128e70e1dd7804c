"""Values and places, as Python expressions.

A simple var parameter is passed as two arguments, a container and a key.
"""

import ast

from scriptlangs.pascal.backends.python import edits
from scriptlangs.pascal.backends.python.guards import Guards
from scriptlangs.pascal.backends.python.module import Module, is_boxed
from scriptlangs.pascal.backends.python.primitives import Primitives
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.symbols import Variable
from scriptlangs.pascal.model.types import is_simple
from scriptlangs.pascal.runtime import checks, values


class Expressions:
    def __init__(self, module: Module, dialect: Dialect) -> None:
        self._module = module
        self._build = module.build
        self._turbo = dialect.turbo
        self._guards = Guards(module, self.value)
        self.primitives = Primitives(module, self.value, dialect)

    def value(self, node: form.Operand) -> ast.expr:
        build, module = self._build, self._module
        if not isinstance(node, form.Value):
            is_plain = node is None or isinstance(node, (int, str, tuple))
            return build.constant(node) if is_plain else build.name(module.refer(node))
        outer, build.offset = build.offset, node.at
        match node:
            case form.Load():
                code = self._load(node.place)
                code = self._as_bytes(code, node.place) if edits.is_long(node.type) else code
            case form.Constant():
                code = build.constant(False if node.value is None else node.value)
            case form.Apply():
                code = self.primitives.apply(edits.operation(node))
            case form.Check():
                code = self._guards.check(node)
            case form.Narrow():
                code = self._guards.narrow(node)
            case form.Call():
                module.scope.makes_calls = True
                given = [
                    edits.as_it_is(each) if edits.is_long(wanted.type) else each
                    for wanted, each in zip(node.routine.parameters, node.arguments, strict=True)
                ]
                arguments = [code for each in given for code in self._argument(each)]
                callee = self.value(node.through) if node.through else module.name_of(node.routine)
                code = build.call(callee, *arguments)
            case form.Cell():
                code = module.invoke(
                    values.Cell, *self._reference(node.place), module.refer(node.type)
                )
            case form.After():
                steps = [
                    build.bind(module.name_of(name), self.value(it)) for name, it in node.bindings
                ]
                code = build.index(build.tuple_of(*steps, self.value(node.value)), -1)
            case edits.Draft():
                code = self._load(node.place)
            case form.RoutineValue():
                code = build.name(module.name_of(node.routine))
            case _:
                assert isinstance(node, form.Bytes)
                whole, offset = module.refer(node.whole.type), self.value(node.offset)
                details = whole, offset, module.refer(node.type)
                maker = "extents.Extent"
                if self._turbo:
                    is_target = isinstance(node.whole, form.Target)
                    maker = "turbo.spans.target" if is_target else "turbo.spans.variable"
                code = module.serve(maker, *self._reference(node.whole), *details)
        build.offset = outer
        return code

    def _as_bytes(self, code: ast.expr, place: form.Place) -> ast.expr:
        build, is_result = self._build, isinstance(place, form.Named) and place.variable.is_result
        if not (is_result or isinstance(place, form.Buffer)):
            return build.slice(code, None, None)
        first, again = self._module.reusable(code)  # it may be undefined
        return build.all_of(first, build.slice(again, None, None))

    def _argument(self, node: form.Value) -> list[ast.expr]:
        if not isinstance(node, form.Reference):
            return [self.value(node)]
        return self._reference(node.place) if is_simple(node.type) else [self.place(node.place)]

    def _reference(self, place: form.Place) -> list[ast.expr]:
        code = self.place(place)
        if isinstance(code, ast.Subscript):
            return [code.value, code.slice]
        return [self._build.list_of(code), self._build.constant(0)]

    def variable(self, variable: Variable) -> ast.expr:
        name = self._module.name_of(variable)
        if variable.by_reference and is_simple(variable.type):
            return self._build.index(name, f"key_{name}")
        return self._build.index(name, 0) if is_boxed(variable) else self._build.name(name)

    def place(self, node: form.Place) -> ast.expr:
        """A name or a subscript that is the variable."""
        build, module = self._build, self._module
        outer, build.offset = build.offset, node.at
        match node:
            case form.Named():
                code = self.variable(node.variable)
            case form.Element():
                code = self._element(node)
            case form.Field():
                code = build.index(self.place(node.base), values.slot_of(node.field))
            case form.Temporary():
                code = build.name(module.name_of(node))
            case form.Target():
                code = build.index(self.value(node.pointer), 0)
            case form.Variant():
                code = self._variant(node)
            case form.Buffer():
                code = build.index(self.place(node.file), 0)
            case form.Item(first=0):
                code = self._dynamic_element(node)
            case form.Item():
                items = build.bind(name := build.temporary(), self.value(node.items))
                code = build.index(
                    items, module.invoke(checks.position, name, self.value(node.index))
                )
            case form.Character():
                type = module.refer(node.base.type)
                maker = f"{form.characters_module(node.base.type)}.Characters"
                string = module.serve(maker, *self._reference(node.base), type)
                code = build.index(string, self.value(node.index))
            case _:
                assert isinstance(node, form.Holder)
                code = self.value(node.value)
        build.offset = outer
        return code

    def _element(self, node: form.Element) -> ast.expr:
        assert isinstance(node.base.type, types.Array)
        build, array, origin = self._build, self.place(node.base), values.origin_of(node.base.type)
        if isinstance(node.index, form.Constant) and isinstance(node.index.value, int):
            return build.index(array, node.index.value - origin)
        index = self.value(node.index)
        if form.index_comes_first(node):
            found = build.bind(name := build.temporary(), index)
            array, index = build.index(build.tuple_of(found, array), 1), build.name(name)
        return build.index(
            array, build.binary(index, "-", build.constant(origin)) if origin else index
        )

    def _dynamic_element(self, node: form.Item) -> ast.expr:
        build, module, items = self._build, self._module, self.value(node.items)
        kept: ast.expr = (
            items if isinstance(items, ast.Name) else build.name(name := build.temporary())
        )
        first, again = module.reusable(self.value(node.index))
        length = module.invoke(len, kept)
        if kept is not items:  # an array that a temporary still held would be copied to resize it
            length = build.bind(name, length)
        is_inside = build.compare(build.constant(-1), "<", first, "<", length)
        index = build.choose(is_inside, again, module.invoke(checks.outside, again, kept))
        return build.index(items if kept is items else build.bind(name, items), index)

    def _variant(self, node: form.Variant) -> ast.expr:
        build, slot = self._build, values.slot_of_part(node.part)
        first, again = self._module.reusable(self.place(node.base))
        number, *details = map(build.constant, (node.number, node.field_name, node.use))
        is_active = build.compare(build.index(build.index(first, slot), 0), "==", number)
        entered = build.method(
            self.primitives.selector(node.part), "enter", again, number, *details
        )
        return build.choose(is_active, build.index(again, slot), entered)

    def _load(self, place: form.Place) -> ast.expr:
        build, module = self._build, self._module
        if isinstance(place, form.Named):
            return self.variable(place.variable)
        if not isinstance(place, form.Character):
            return self.place(place)
        text, index, type = self.place(place.base), self.value(place.index), place.base.type
        assert isinstance(type, types.String)
        operation = f"{form.characters_module(type)}.character_at"
        if type.terminated or not isinstance(text, ast.Name):
            return module.serve(operation, text, index, module.refer(type))
        first, again = module.reusable(index)
        character = build.index(text, build.binary(again, "-", build.constant(1)))
        slowly = module.serve(operation, text, again, module.refer(type))
        return build.choose(self._is_inside(first, text), character, slowly)

    def _is_inside(self, index: ast.expr, text: ast.expr) -> ast.expr:
        length = self._module.invoke(len, text)
        return self._build.compare(self._build.constant(0), "<", index, "<=", length)

    def assign(self, target: form.Place, value: ast.expr) -> list[ast.stmt]:
        build, module, type = self._build, self._module, target.type
        if isinstance(target, form.Character):
            changed = self._with_character(target, "_source")
            return [build.assign("_source", value), *self.assign(target.base, changed)]
        place = self.place(target)
        if not type.is_aggregate:
            if isinstance(target, form.Named) and isinstance(place, ast.Name):
                module.rebinds(target.variable)
            return [build.assign(place, value)]
        if values.is_flat(type):
            return [build.assign(build.slice(place, None, None), value)]
        copy = module.prepared("storage.copier", type)
        return [build.assign("_source", value), build.do(build.call(copy, place, "_source"))]

    def _with_character(self, target: form.Character, code: str) -> ast.expr:
        build, module = self._build, self._module
        string, index, type = self.place(target.base), self.value(target.index), target.base.type
        if edits.is_long(type):
            return module.serve("edits.with_character", string, index, code, module.refer(type))
        slowly = module.serve(
            f"{form.characters_module(type)}.with_character",
            string,
            index,
            code,
            module.refer(type),
        )
        before = build.slice(string, None, build.binary(index, "-", build.constant(1)))
        start = build.binary(before, "+", build.index(module.refer(checks.CHARACTERS), code))
        quickly = build.binary(start, "+", build.slice(string, index, None))
        return build.choose(self._is_inside(index, string), quickly, slowly)
