"""Builds the parse tables that ship with each language. Used by `make tables` and the tests.

python -m scriptlangs.core.syntax.tables scriptlangs/gsc/syntax/parser.py
"""

import json
import sys
from importlib import import_module
from math import inf
from pathlib import Path
from typing import Any

from ply import yacc

from scriptlangs.core.syntax.parsing import Parser, tables_path


class GrammarError(Exception):
    """The grammar has a conflict, or a symbol that is undefined or never used."""


class _Table(yacc.LRGeneratedTable):  # type: ignore[misc]
    def lr0_items(self) -> Any:
        self.states = super().lr0_items()  # PLY can work them out only once
        return self.states


def parser_class(module_name: str) -> type[Parser]:
    """The one parser that a module defines."""
    (found,) = (
        value
        for value in vars(import_module(module_name)).values()
        if isinstance(value, type) and issubclass(value, Parser) and value.__module__ == module_name
    )
    return found


def build(parser: type[Parser]) -> str:
    """The text of the parser's `grammar.json`."""
    grammar = _read_grammar(parser)
    table = _Table(grammar, "LALR")
    conflicts = [
        f"shift/reduce conflict on {token} in:\n{_describe(table.states[state])}"
        for state, token, _ in table.sr_conflicts
    ] + [f"reduce/reduce conflict: {kept} | {lost}" for _, kept, lost in table.rr_conflicts]
    if conflicts:
        raise GrammarError("\n".join(conflicts))

    rows: dict[str, int] = {}

    def number_rows(states: dict[int, dict[str, int | None]]) -> list[int]:
        texts = [_compact(_row(states[state])) for state in range(len(states))]
        return [rows.setdefault(text, len(rows)) for text in texts]

    action, goto = number_rows(table.lr_action), number_rows(table.lr_goto)
    rules = [_compact([each.name, each.len, each.func or ""]) for each in grammar.Productions]
    shortest = _shortest_texts(parser, grammar)
    exits = "\n".join(_exits(items, shortest) for items in table.states)
    return (
        '{"rules":[\n' + ",\n".join(rules) + '],\n"rows":[\n' + ",\n".join(rows) + "],\n"
        f'"action":{_compact(action)},\n"goto":{_compact(goto)},\n"exits":{_compact(exits)}}}\n'
    )


def _read_grammar(parser: type[Parser]) -> Any:
    grammar = yacc.Grammar(parser.tokens)
    for level, (associativity, *tokens) in enumerate(getattr(parser, "precedence", ()), 1):
        for token in tokens:
            grammar.set_precedence(token, associativity, level)
    # In name order, so that moving a rule does not change the tables.
    for name in sorted(name for name in dir(parser) if name.startswith("p_")):
        for _, line, rule, symbols in yacc.parse_grammar(getattr(parser, name).__doc__, name, 0):
            grammar.add_production(rule, symbols, name, name, line)
    grammar.set_start(parser.start)
    faults = [f"undefined symbol {symbol}" for symbol, _ in grammar.undefined_symbols()]
    faults += [f"unreachable rule {symbol}" for symbol in grammar.find_unreachable()]
    faults += [f"endless rule {symbol}" for symbol in grammar.infinite_cycles()]
    if faults:
        raise GrammarError("\n".join(faults))
    return grammar


def _shortest_texts(parser: type[Parser], grammar: Any) -> dict[str, list[str]]:
    """The fewest tokens that make each symbol; among as many, those with stand-ins."""
    texts = {token: [token] for token in grammar.Terminals if token not in parser.never_made_up}

    def cost(text: list[str] | None) -> float:
        return inf if text is None else sum(2 if each in parser.stand_ins else 3 for each in text)

    has_changed = True
    while has_changed:
        has_changed = False
        for rule in grammar.Productions:
            if cost(text := _spell(rule.prod, texts)) < cost(texts.get(rule.name)):
                texts[rule.name], has_changed = text or [], True
    return texts


def _spell(symbols: Any, texts: dict[str, list[str]]) -> list[str] | None:
    if all(symbol in texts for symbol in symbols):
        return [token for symbol in symbols for token in texts[symbol]]
    return None


def _exits(items: Any, texts: dict[str, list[str]]) -> str:
    """The ways to finish a rule that a state is in: symbols to pop, the rule, tokens to come."""
    ways: dict[str, list[str]] = {}
    for item in items:
        rest = _spell(item.prod[item.lr_index + 1 :], texts)
        if rest is not None and (item.lr_index or not item.number):
            key = f"{item.lr_index} {item.name}"
            ways[key] = min(ways.get(key, rest), rest, key=len)
    return "\t".join(" ".join([key, *rest]) for key, rest in sorted(ways.items()))


def _row(entries: dict[str, int | None]) -> str:
    """As text, so that a run reads only the rows that it uses."""
    return " ".join(f"{symbol} {to}" for symbol, to in sorted(entries.items()) if to is not None)


def _describe(items: Any) -> str:
    return "\n".join(f"    {item}" for item in items if item.lr_index)


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), sort_keys=True)


if __name__ == "__main__":
    for path in sys.argv[1:]:
        found = parser_class(".".join(Path(path).with_suffix("").parts))
        try:
            Path(tables_path(found)).write_text(build(found), encoding="utf-8")
        except GrammarError as error:
            sys.exit(f"{path}: {error}")
