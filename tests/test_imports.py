"""The directions of imports. Those inside functions and for type checkers count too."""

import ast
import re
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter

import pytest

from scriptlangs.languages import LANGUAGES
from tests.support import ROOT

UNIX_ONLY = {"termios", "tty", "fcntl", "resource", "pty", "pwd", "grp"}
# The parts of a language, by stage. A part imports nothing of a later stage. Parts that are not
# named here, such as `program` and `driver`, put the stages together or serve several.
STAGES = [
    {"syntax", "lexer", "parser", "nodes"},
    {"model", "tree"},
    {"checker"},
    {"analysis", "lowering"},
    {"backends", "codegen", "runtime", "library", "io", "program", "driver", "repl"},
]
CORE_LAYERS = ["syntax", "formatting", "python", "run", "debug", "native"]

TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_bytes())
    for path in (ROOT / "scriptlangs").rglob("*.py")
}


def module_of(name):
    """The module that has this name, or that defines it."""
    for candidate in (name, name.rpartition(".")[0]):
        for module in (candidate, f"{candidate}.__init__"):
            if module in TREES:
                return module
    return name


def imported(nodes):
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (module_of(alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            yield from (module_of(f"{node.module}.{alias.name}") for alias in node.names)


IMPORTS = {name: set(imported(ast.walk(tree))) for name, tree in TREES.items()}


def imports_of(package):
    return {
        each for name, found in IMPORTS.items() if f"{name}.".startswith(f"{package}.")
        for each in found
    }  # fmt: skip


def parts_in(package, names):
    return {
        name[len(package) + 1 :].split(".")[0] for name in names if name.startswith(package + ".")
    }


def reached_from(package):
    found, pending = set(), imports_of(package)
    while pending:
        found |= pending
        pending = {each for name in pending for each in IMPORTS.get(name, ())} - found
    return found


def siblings():
    """For each package, which of its modules and folders import which others."""
    graphs = defaultdict(lambda: defaultdict(set))
    for name, found in IMPORTS.items():
        for other in found & TREES.keys() - {name}:
            ours, theirs = name.split("."), other.split(".")
            depth = next(
                i for i, pair in enumerate(zip(ours, theirs, strict=False)) if len({*pair}) > 1
            )
            graphs[".".join(ours[:depth])][ours[depth]].add(theirs[depth])
    return graphs


SIBLINGS = siblings()
each_language = pytest.mark.parametrize("language", LANGUAGES, ids=lambda each: each.name)


@pytest.mark.parametrize("package", sorted(SIBLINGS))
def test_the_parts_of_a_package_form_no_circle(package):
    try:
        order = list(TopologicalSorter(SIBLINGS[package]).static_order())
    except CycleError as error:
        pytest.fail(" imports ".join(reversed(error.args[1])))
    assert len(order) > 1


def test_the_core_imports_only_itself():
    assert parts_in("scriptlangs", imports_of("scriptlangs.core")) == {"core"}


@pytest.mark.parametrize("layer", CORE_LAYERS)
def test_a_layer_of_the_core_imports_none_above_it(layer):
    above = set(CORE_LAYERS[CORE_LAYERS.index(layer) + 1 :])
    assert not parts_in("scriptlangs.core", reached_from(f"scriptlangs.core.{layer}")) & above


@each_language
def test_a_language_imports_only_the_core_and_itself(language):
    own = language.package.split(".")[1]
    assert parts_in("scriptlangs", imports_of(language.package)) - {"__init__"} == {"core", own}


@each_language
def test_a_stage_reaches_no_later_one(language):
    for number, stage in enumerate(STAGES[:-1]):
        later = set().union(*STAGES[number + 1 :])
        for part in stage:
            reached = reached_from(f"{language.package}.{part}")
            assert not parts_in(language.package, reached) & later, part
            assert not parts_in("scriptlangs.core", reached) & {"python", "native"}, part


@pytest.mark.parametrize("package", ["scriptlangs.core", *(each.package for each in LANGUAGES)])
def test_only_the_command_line_uses_the_terminal_libraries(package):
    assert not [
        name for name in imports_of(package) if re.match(r"(rich|click|prompt_toolkit)\b", name)
    ]


def test_no_module_imports_a_unix_only_module_at_its_top():
    names = {name for tree in TREES.values() for name in imported(tree.body)}
    assert not {name.split(".")[0] for name in names} & UNIX_ONLY
