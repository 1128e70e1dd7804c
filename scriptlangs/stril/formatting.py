"""Stril has no formatter."""

from scriptlangs.core.formatting.checking import Unformattable
from scriptlangs.core.run.driver import Driver
from scriptlangs.core.syntax.source import Source


def format_script(source: Source, driver: Driver) -> str:
    raise Unformattable("Stril is left alone, since every space in it counts")
