"""The shape of the project: import directions, grammars and their stored tables."""

import ast
import re
from importlib import import_module
from pathlib import Path

import pytest
from ply import lex

from scriptlangs.core.syntax import tables
from scriptlangs.core.syntax.lexing import Lexer
from scriptlangs.core.syntax.parsing import tables_path
from scriptlangs.languages import LANGUAGES
from tests.support import ROOT

each_language = pytest.mark.parametrize("language", LANGUAGES, ids=lambda each: each.name)
UNIX_ONLY = {"termios", "tty", "fcntl", "resource", "pty", "pwd", "grp"}


def imported(nodes):
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def modules(package):
    return [
        ast.parse(path.read_bytes()) for path in (ROOT / package.replace(".", "/")).rglob("*.py")
    ]


def imports(package):
    return {name for module in modules(package) for name in imported(ast.walk(module))}


def own_packages(names):
    return {".".join(name.split(".")[:2]) for name in names if name.startswith("scriptlangs.")}


def test_the_core_imports_only_itself():
    assert own_packages(imports("scriptlangs.core")) == {"scriptlangs.core"}


@each_language
def test_a_language_imports_only_the_core_and_itself(language):
    assert own_packages(imports(language.package)) <= {"scriptlangs.core", language.package}


@pytest.mark.parametrize("package", ["scriptlangs.core", *(each.package for each in LANGUAGES)])
def test_only_the_command_line_uses_the_terminal_libraries(package):
    assert not [
        name for name in imports(package) if re.match(r"(rich|click|prompt_toolkit)\b", name)
    ]


def test_no_module_imports_a_unix_only_module_at_its_top():
    names = {name for module in modules("scriptlangs") for name in imported(module.body)}
    assert not {name.split(".")[0] for name in names} & UNIX_ONLY


def front_end(language, stage):
    (path,) = (ROOT / language.package.replace(".", "/")).rglob(f"{stage}.py")
    return ".".join(path.relative_to(ROOT).with_suffix("").parts)


@each_language
def test_the_grammar_has_no_conflict_and_its_tables_are_current(language):
    parser = tables.parser_class(front_end(language, "parser"))
    assert Path(tables_path(parser)).read_text("utf-8") == tables.build(parser), "run `make tables`"


@each_language
def test_ply_accepts_the_lexer(language):
    module = import_module(front_end(language, "lexer"))
    lexers = [each for each in Lexer.__subclasses__() if each.__module__ == module.__name__]
    assert lexers
    for lexer in lexers:
        assert lex.lex(object=object.__new__(lexer), reflags=int(lexer.flags)).lextokens
