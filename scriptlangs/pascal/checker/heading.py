"""The program heading and its parameters."""

from scriptlangs.pascal.checker.context import Context
from scriptlangs.pascal.checker.scopes import Scope
from scriptlangs.pascal.model import builtins, tree, types
from scriptlangs.pascal.model.symbols import Variable
from scriptlangs.pascal.syntax import nodes

_PASCAL_P_FILES = {"prd": "reset", "prr": "rewrite"}


class ProgramHeading:
    def __init__(self, context: Context, block: nodes.Block) -> None:
        self._context = context
        self._block = block
        self._node: nodes.ProgramHeading | None = None
        first = block.declarations[0] if block.declarations else block
        if context.iso and not isinstance(first, nodes.ProgramHeading):
            hint = "start with, for example: program example(input, output);"
            context.report.error(first.at, "a standard program starts with its heading", hint)

    def declare(self, node: nodes.ProgramHeading) -> bool:
        """False if the program has a heading already."""
        if self._node:
            return False
        context, scopes, self._node = self._context, self._context.scopes, node
        if context.turbo:  # which ignores the parameters
            self._node = nodes.ProgramHeading(node.at, node.name, [])
            return True
        scopes.innermost = Scope(scopes.innermost)  # what was included above can be redefined
        declared = {
            context.dialect.fold(name.name)
            for section in self._block.declarations
            if isinstance(section, nodes.Section)
            for group in section.items
            if isinstance(group, nodes.Variables)
            for name in group.names
        }
        seen = set()
        for each in node.parameters:
            key = context.dialect.fold(each.name)
            if key in seen:
                context.error(each, f"'{each.name}' is in the heading twice")
            elif context.iso and key in ("input", "output"):
                context.declare(each, scopes.builtin_variable(key))
            elif key in _PASCAL_P_FILES and key not in declared:
                self._declare_pascal_p_file(each, _PASCAL_P_FILES[key])
            seen.add(key)
        return True

    def _declare_pascal_p_file(self, name: nodes.Name, opener: str) -> None:
        """The Pascal-P compilers predeclare two more text files, and open them."""
        context, at = self._context, name.at
        message = f"'{name.name}' is not declared; it is taken as Pascal-P's file"
        context.report.warning(name, message)
        file = Variable(name.name, types.TEXT, context.main, context.scopes.innermost.depth)
        context.main.variables.append(file)
        context.declare(name, file)
        builtin = builtins.SYMBOLS[opener]
        assert isinstance(builtin, builtins.Builtin)
        arguments: list[tree.Expression] = [tree.Access(at, file.type, file)]
        call = tree.BuiltinCall(at, types.UNKNOWN, builtin.signatures[0], arguments)
        context.openings.append(tree.CallStatement(at, call))

    def parameters(self) -> list[Variable]:
        """Those that take the command-line arguments. Call this after the declarations."""
        found, context = [], self._context
        for each in self._node.parameters if self._node else ():
            key = context.dialect.fold(each.name)
            variable = context.scopes.innermost.symbols.get(key)
            if key in ("input", "output") or context.report.may_define(key):
                continue
            if not isinstance(variable, Variable):
                hint = f"declare it under 'var', for example: {each.name}: text;"
                context.error(each, f"the program parameter '{each.name}' is not a variable", hint)
                continue
            context.note_use(each, variable)
            found.append(variable)
            if not isinstance(variable.type, types.File | types.String):
                message = f"'{each.name}' is not a file or a string, so its argument is ignored"
                context.report.warning(each, message)
        return found
