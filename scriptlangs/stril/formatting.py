"""Stril has no formatter."""

from scriptlangs.core.formatting.checking import Unformattable
from scriptlangs.core.run.driver import Driver
from scriptlangs.core.syntax.analysis import check_source
from scriptlangs.core.syntax.source import Source


def format_script(source: Source, driver: Driver) -> str:
    check_source(source)  # or the filter would pass on only the start of a huge script
    raise Unformattable("Stril is left alone, since every space in it counts")
