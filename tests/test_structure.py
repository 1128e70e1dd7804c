"""The shape that every front end has: its stages, its grammar and the stored tables."""

import inspect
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


@each_language
@pytest.mark.parametrize(
    ("stage", "function", "required"),
    [
        ("parser", "parse", ["lexer"]),
        ("checker", "check", ["script", "report"]),
        ("analysis", "analyse", ["source"]),
    ],
)
def test_a_stage_has_the_same_signature_in_every_language(language, stage, function, required):
    name = front_end(language, stage) if stage == "parser" else f"{language.package}.{stage}"
    parameters = inspect.signature(getattr(import_module(name), function)).parameters.values()
    assert [each.name for each in parameters if each.default is each.empty] == required
