"""The variables and labels of a script. A name is one character, without the `|`.

What a run computes, such as the variable that `u|a` chooses, is in no symbol.
"""

import re

from scriptlangs.core.syntax.symbols import SymbolIndex
from scriptlangs.stril.commands import constant_number
from scriptlangs.stril.nodes import Command, Statement, Text, Variable
from scriptlangs.stril.values import VARIABLE

# The variables that Stril itself sets, and current.
_BUILT_IN = "0123'"
# These give their first argument a value.
_SETTING = "adknqrs"
# `w` expands the variables in these commands' text, at once or when it is given the result.
_TEMPLATES = "adw"
_REFERENCE = re.compile(VARIABLE)


def index_symbols(statements: list[Statement], symbols: SymbolIndex) -> None:
    for command in statements:
        if not isinstance(command, Command):
            continue
        letter, argument = command.letter, command.argument
        if letter.isdigit():
            symbols.define(letter, letter, "label", command.at)
        for each in (command.subject, argument):
            if isinstance(each, Variable) and each.at < each.span[1]:
                is_set = letter in _SETTING and each is (command.subject or argument)
                note = symbols.define if is_set and each.name not in _BUILT_IN else symbols.use
                note(f"|{each.name}", each.name, "variable", each.at + 1)
        if isinstance(argument, Text):
            _index_text(command, argument, symbols)


def _index_text(command: Command, text: Text, symbols: SymbolIndex) -> None:
    if command.letter in _TEMPLATES:
        for found in _REFERENCE.finditer(command.spelling, text.at - command.at):
            symbols.use(found[0], found[1], "variable", command.at + found.start(1))
    elif command.letter in "ju" and constant_number(command) is not None:
        name = chr(text.value[0])
        if command.letter == "j":
            symbols.use(name, name, "label", text.at + 1)
        else:
            symbols.use(f"|{name}", name, "variable", text.at + 1)
