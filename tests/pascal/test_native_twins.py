"""The native twins of the library's functions keep to the contract of `runtime.library`."""

import inspect
import re
from importlib import import_module
from pathlib import Path

import pytest

from scriptlangs.pascal.backends.native.runtime import library
from tests.support import ROOT

pytestmark = pytest.mark.chooses_engine

FOLDER = Path(library.__file__).parent
SOURCES = {
    ".".join(path.relative_to(FOLDER).with_suffix("").parts): path.read_text("utf-8")
    for path in sorted(FOLDER.rglob("[!_]*.py"))
}
NO_OPERANDS = ("machine", "result_type", "element_type")


def originals_of(name):
    for package in ("library", "runtime"):
        if (ROOT / "scriptlangs/pascal" / package / f"{name.replace('.', '/')}.py").exists():
            return vars(import_module(f"scriptlangs.pascal.{package}.{name}"))
    return {}


def functions_in(name, originals):
    """Also one that is only imported, if an operation could take it for its twin."""
    module = import_module(f"{library.__name__}.{name}")
    for attribute, found in vars(module).items():
        for each in filter(inspect.isfunction, found if isinstance(found, tuple) else [found]):
            is_own = each.__module__ == module.__name__ or each.__name__ != attribute
            if not attribute.startswith("_") and (is_own or attribute in originals):
                yield attribute, each


def is_used_by_another(name, attribute):
    module = name.rpartition(".")[2]
    use = re.compile(rf"\b{module}(\.|\simport\s(\([^)]*|.*))\b{attribute}\b")
    return any(use.search(source) for other, source in SOURCES.items() if other != name)


def operand_counts(function):
    parameters = inspect.signature(function).parameters.values()
    operands = [each for each in parameters if each.name not in NO_OPERANDS]
    if any(each.kind is each.VAR_POSITIONAL for each in operands):
        return set(range(100))
    return set(range(sum(each.default is each.empty for each in operands), len(operands) + 1))


@pytest.mark.parametrize("name", SOURCES)
def test_a_twin_takes_operands_that_its_original_takes(name):
    originals = originals_of(name)
    functions = list(functions_in(name, originals))
    assert functions
    for attribute, function in functions:
        if attribute in originals:
            assert operand_counts(function) & operand_counts(originals[attribute]), attribute
        else:
            assert is_used_by_another(name, attribute), f"{attribute} has no original"
