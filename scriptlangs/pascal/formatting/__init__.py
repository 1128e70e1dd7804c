"""Pascal's formatter."""

from functools import partial

from scriptlangs.core.formatting.checking import reformat
from scriptlangs.core.formatting.layout import Layout, Style
from scriptlangs.core.run.driver import Driver
from scriptlangs.core.syntax.report import CompileError
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.formatting.reading import read
from scriptlangs.pascal.formatting.spacing import space_words
from scriptlangs.pascal.formatting.structure import Structure
from scriptlangs.pascal.syntax import nodes

_STYLE = Style(indent=2)


def format_script(source: Source, driver: Driver) -> str:
    """In the dialect that `check` would read it in."""
    analysis = driver.analyse(Source(source.content, source.filename))
    if not isinstance(analysis.tree, nodes.Script):
        raise CompileError(analysis.diagnostics)
    # The tree has the dialect as the last directive has left it.
    dialect = analysis.tree.dialect._replace(mode=Dialect().mode, long_strings=False)
    return reformat(source, partial(read, dialect, driver.policy), _arrange, _STYLE)


def _arrange(layout: Layout, script: nodes.Script) -> None:
    space_words(layout, script)
    Structure(layout).script(script)
