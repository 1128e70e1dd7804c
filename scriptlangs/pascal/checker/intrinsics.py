"""The built-ins that have rules of their own: input and output, `new`, `pack` and a few more."""

from scriptlangs.pascal import nodes, types
from scriptlangs.pascal.builtins import Builtin, Signature
from scriptlangs.pascal.checker.calls import count
from scriptlangs.pascal.checker.expressions import constant, convert, describe, is_variable, typed
from scriptlangs.pascal.checker.signatures import Signatures
from scriptlangs.pascal.nodes import Expression
from scriptlangs.pascal.types import UNKNOWN, Ordinal, Type, is_storable

_MANY = 1 << 30
_ARITIES = {
    "read": (1, _MANY), "write": (1, _MANY), "readln": (0, _MANY), "writeln": (0, _MANY),
    "new": (1, _MANY), "dispose": (1, _MANY), "concat": (1, _MANY), "wait": (1, _MANY),
    "pack": (3, 3), "unpack": (3, 3), "str": (2, 2), "sizeof": (1, 1), "exit": (0, 1),
}  # fmt: skip


class Intrinsics(Signatures):
    def constant_value(self, node: Expression) -> Expression:
        raise NotImplementedError

    def builtin_call(
        self, at: int, builtin: Builtin, arguments: list[Expression], is_statement: bool
    ) -> Expression:
        name, signatures = builtin.name, builtin.signatures
        signature = signatures[0]
        self.uses.add(name)
        if not self.check_use(at, name, bool(signature.result), is_statement):
            self.skim(arguments)
            return Expression(at)
        if not signature.has_own_rule:
            return self.match(at, signatures, arguments)
        least, most = _ARITIES[name]
        if not least <= len(arguments) <= most:
            self.skim(arguments)
            limit = "" if least == most else "at least " if len(arguments) < least else "at most "
            wanted = count(least if len(arguments) < least else most, "argument")
            return self.error(at, f"'{name}' takes {limit}{wanted}, not {len(arguments)}")
        return self._own_rule(at, signature, arguments)

    def _own_rule(self, at: int, signature: Signature, given: list[Expression]) -> Expression:
        name, result = signature.name, UNKNOWN
        match name:
            case "read" | "readln" | "write" | "writeln":
                arguments = self._transfer(at, name, given)
            case "new" | "dispose":
                arguments = self._allocation(name, given)
            case "pack" | "unpack":
                arguments = self._packing(name, given)
            case "exit":
                arguments = self._exit(given)
            case "str":
                arguments = self._str(*given)
            case "sizeof":
                return self._size_of(given[0])
            case "concat":
                result = types.ANY_STRING
                arguments = [self.value(each, result, "what 'concat' joins") for each in given]
            case _:
                result = types.WORD
                arguments = [self.value(each, types.MIXED, "a time or handle") for each in given]
        return typed(nodes.BuiltinCall(at, signature, arguments), result)

    def _transfer(self, at: int, name: str, given: list[Expression]) -> list[Expression]:
        """The file, then the variables to read or the values to write."""
        is_reading = name.startswith("read")
        items = list(given)
        if items and not isinstance(items[0], nodes.Formatted):
            items[0] = self.expression(items[0])
        if items and isinstance(items[0].type, types.File):
            file = items.pop(0)
            if not is_variable(file):
                self.error(file.at, "the file must be a variable")
            if not items and not name.endswith("ln"):
                self.error(at, f"'{name}' needs something to {name} after the file")
        elif items and items[0].type is UNKNOWN and not isinstance(items[0], nodes.Formatted):
            self.skim(items[1:])  # it may have been meant as the file
            return []
        else:
            file = self.standard_file(at, "input" if is_reading else "output")
        type = file.type if isinstance(file.type, types.File) else types.TEXT
        if name.endswith("ln") and type is not types.TEXT:
            self.error(file.at, f"'{name}' needs a text file, not {type}")
        check = self._readable if is_reading else self._writable
        return [file, *(check(each, type) for each in items)]

    def _readable(self, node: Expression, file: types.File) -> Expression:
        target = self.changeable(self.expression(node), "what is read into")
        type = target.type
        if type is UNKNOWN:
            return target
        if file is types.TEXT:
            if not types.is_number(type) and not types.is_text(type):
                hint = "numbers, characters and strings can"
                return self.error(node.at, f"{type} cannot be read from a text file", hint)
            if not types.is_number(type) and not types.is_char(type):
                self.extension(node.at, "way to read a whole string")
        elif file.component is None:
            if not is_storable(type):
                return self.error(node.at, f"{type} cannot be read from a file")
        elif self.try_coerce(typed(Expression(node.at), file.component), type) is None:
            return self.error(node.at, f"a {file.spell()} cannot be read into {type}")
        return target

    def _writable(self, node: Expression, file: types.File) -> Expression:
        if file is types.TEXT:
            return self.formatted(node)
        if isinstance(node, nodes.Formatted):
            return self.error(node.at, "only what is written to a text file can have a width")
        if file.component is not None:
            return self.value(node, file.component, "what is written to this file")
        value = self.expression(node)
        if value.type is types.ANY_STRING:
            return convert(value, types.STRING)
        if isinstance(value.type, types.Set) and value.type.base is None:
            return self.error(node.at, "the empty set has no type to be written as")
        if not is_storable(value.type):
            return self.error(node.at, f"{value.type} cannot be written to a file")
        return convert(value, types.WORD) if value.type is types.MIXED else value

    def formatted(self, node: Expression) -> nodes.Formatted:
        """A value with its optional width and digits, as `write` takes it."""
        if not isinstance(node, nodes.Formatted):
            node = nodes.Formatted(node.at, node, None, None)
        value = node.value = self.expression(node.value)
        node.width = self._measure(node.width, "a width")
        node.digits = self._measure(node.digits, "the number of digits")
        type = value.type
        if type in (UNKNOWN, types.VARIANT):
            return node
        if node.digits and not isinstance(type, types.Real):
            self.error(node.digits.at, f"only a real has digits after the point, not {type}")
        elif types.is_text(type) and not types.is_char(type):
            node.value = convert(value, types.ANY_STRING)
        elif not (types.is_number(type) or types.is_char(type) or types.is_boolean(type)):
            hint = "write its ord, or a name for it" if isinstance(type, Ordinal) else None
            self.error(value.at, f"{describe(value)} cannot be written to a text file", hint)
        return node

    def _measure(self, node: Expression | None, what: str) -> Expression | None:
        if node is None:
            return None
        value = self.expression(node)
        number = value.value if isinstance(value, nodes.Constant) else None
        if self.iso and isinstance(number, int) and number < 1:
            self.foresee(value.at, f"{what} must be at least 1")
        return self.coerce(value, types.INTEGER, what)

    def _str(self, number: Expression, string: Expression) -> list[Expression]:
        item = self.formatted(number)
        if item.value.type not in (UNKNOWN, types.VARIANT) and not types.is_number(item.value.type):
            self.error(number.at, f"'str' converts a number, not {item.value.type}")
        target = self.changeable(self.expression(string), "the second argument of 'str'")
        if target.type is not UNKNOWN and not isinstance(target.type, types.String):
            self.error(string.at, f"'str' stores into a string, not {target.type}")
        return [item, target]

    def _allocation(self, name: str, given: list[Expression]) -> list[Expression]:
        """The pointer, then the tag values."""
        pointer = self.expression(given[0])
        if name == "new":
            pointer = self.changeable(pointer, "the argument of 'new'")
        type = pointer.type
        if type is types.OBJECT and name == "new":
            self.error(pointer.at, "'new' cannot make a generic object; use createobject")
        elif not type.is_reference and type is not UNKNOWN:
            self.error(pointer.at, f"'{name}' needs a pointer, not {type}")
        target = type.target if isinstance(type, types.Pointer) else type
        part = target.body.part if isinstance(target, types.Record) else None
        arguments = [pointer]
        for node in given[1:]:
            tag = self.constant_value(node)
            if not isinstance(tag, nodes.Constant) or UNKNOWN in (target, tag.type):
                break
            if part is None:
                self.error(node.at, "there is no variant part for this tag value to choose from")
                break
            fits = types.compatible(tag.type, part.tag_type)
            number = part.variant_for(tag.value) if fits else types.NO_VARIANT
            if number == types.NO_VARIANT:
                self.error(node.at, f"this is not one of the record's cases of {part.tag_type}")
                break
            arguments.append(tag)
            part = part.variants[number].part
        return arguments

    def _packing(self, name: str, given: list[Expression]) -> list[Expression]:
        """The unpacked array, the index and the packed array, whichever way the copy goes."""
        checked = [self.expression(each) for each in given]
        loose, start, tight = checked if name == "pack" else (*checked[1:], checked[0])
        arrays = []
        for node, packed in ((loose, False), (tight, True)):
            if isinstance(node.type, types.Array) and node.type.packed == packed:
                arrays.append(node.type)
                self.changeable(node, f"each array of '{name}'")
            elif node.type is not UNKNOWN:
                wanted = "a packed" if packed else "an unpacked"
                self.error(node.at, f"'{name}' needs {wanted} array here, not {node.type}")
        if len(arrays) == 2:
            start = self.coerce(start, arrays[0].index, "the index")
            if not types.same(arrays[0].element, arrays[1].element):
                self.error(tight.at, f"the arrays of '{name}' must have one type of element")
            elif arrays[0].holds_file:
                self.error(tight.at, "files cannot be copied")
        return [loose, start, tight]

    def _exit(self, given: list[Expression]) -> list[Expression]:
        if not given:
            return []
        if self.routine.result:
            self.routine.assigns_result = True
            return [self.value(given[0], self.routine.result.type, "the result")]
        if self.routine is self.main:
            return [self.value(given[0], types.INTEGER, "the exit status")]
        return [self.error(given[0].at, "a procedure has no result, so 'exit' takes no value")]

    def _size_of(self, node: Expression) -> Expression:
        from scriptlangs.pascal.layout import layout_of

        symbol = self.find(node.name) if isinstance(node, nodes.Name) else None
        if not isinstance(symbol, Type):
            value = self.expression(node)
            if value.type is not UNKNOWN and not is_variable(value):
                return self.error(node.at, "'sizeof' takes a variable or the name of a type")
            symbol = value.type
        if symbol is UNKNOWN:
            return Expression(node.at)
        size = layout_of(symbol).size
        if size > types.MAX_WORD:
            return self.error(node.at, f"the size of {symbol} is more than a word can hold")
        return constant(node.at, size, types.WORD)
