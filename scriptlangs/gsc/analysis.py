"""What a checked script can do to its lines. Every shortcut rests on these facts."""

from collections.abc import Iterable, Mapping
from enum import Enum
from typing import NamedTuple

from scriptlangs.core.nodes import Node, walk
from scriptlangs.gsc import nodes
from scriptlangs.gsc.checker import Script, assigned

Variables = Mapping[str, str | int]


class Usage(NamedTuple):
    """What a regex block does, itself and through the functions that it calls."""

    # "@line", "@match", "@match.start" and the like, and "$group" for a computed group number.
    reads: set[str]
    groups: set[int]
    edits: list[nodes.Command]
    prints: bool
    shares_line: bool  # a function reads or edits the line

    @property
    def edited(self) -> set[str]:
        return {edit.target.name for edit in self.edits if isinstance(edit.target, nodes.Location)}

    @property
    def counts_lines(self) -> bool:
        return bool(self.reads & {"@line.line", "@match.line"})


class Newlines(Enum):
    """Where a text may have a newline. `ANYWHERE` also covers NUL and invalid bytes."""

    NONE = 0
    AT_END = 1
    ANYWHERE = 2


def _newlines_in(text: str) -> Newlines:
    has_odd_bytes = "\0" in text or text.encode("utf-8", "replace").count(b"?") > text.count("?")
    if has_odd_bytes or "\n" in text[:-1]:
        return Newlines.ANYWHERE
    return Newlines.AT_END if text.endswith("\n") else Newlines.NONE


def is_prefixing(edit: nodes.Command) -> bool:
    """Whether it is `insert TARGET, 0, ...`."""
    index = edit.arguments[0]
    return edit.verb == "insert" and isinstance(index, nodes.Number) and index.value == 0


class Analysis:
    """`presets` are the globals that have a value before the script starts."""

    def __init__(self, script: Script, presets: Variables) -> None:
        self.script = script
        self.presets = presets
        self.globals = {*presets, *assigned(script.setup, in_loops=False)}
        self.constants = self.globals - set(assigned([*script.functions.values(), *script.rules]))
        self._function_nodes = {name: list(walk(each)) for name, each in script.functions.items()}
        self.usage = {rule: self._find_usage(rule) for rule in script.rules}
        self.counts_lines = any(usage.counts_lines for usage in self.usage.values())

        # Suppose that no variable holds a newline, and see if every statement bears that out.
        self._variables = Newlines.NONE
        if not self._variables_stay_plain():
            self._variables = Newlines.ANYWHERE
        self.may_split_lines = any(
            self._may_split(edit, self._takes_newline(rule))
            for rule, usage in self.usage.items()
            for edit in usage.edits
        )

    def _takes_newline(self, rule: nodes.Rule) -> bool:
        return bool(self.script.patterns[rule].newline_takers)

    def _find_usage(self, rule: nodes.Rule) -> Usage:
        own = list(walk(rule))
        called: list[Node] = []
        names: set[str] = set()
        for part in (own, called):
            for node in part:  # `called` grows meanwhile
                if isinstance(node, nodes.Call) and node.name not in names:
                    names.add(node.name)
                    called += self._function_nodes.get(node.name, ())
        shares_line = any(
            isinstance(node, nodes.Location) or self.script.is_built_in(node, "$group")
            for node in called
        )
        usage = Usage(set(), set(), [], False, shares_line)
        not_read: set[Node] = set()
        for node in own + called:
            match node:
                case nodes.Command(_, _, nodes.Location()):
                    usage.edits.append(node)
                    not_read.add(node.target)
                case nodes.Attribute(_, location, name):
                    usage.reads.add(f"{location.name}.{name}")
                    not_read.add(location)
                case nodes.Location(_, name) if node not in not_read:
                    usage.reads.add(name)
                case nodes.Call(_, _, [number]) if self.script.is_built_in(node, "$group"):
                    if (group := self.group_number(rule, number)) is None:
                        usage.reads.add("$group")
                    else:
                        usage.groups.add(group)
                case nodes.Print(_, "print"):
                    usage = usage._replace(prints=True)
        return usage

    def group_number(self, rule: nodes.Rule, number: nodes.Expression) -> int | None:
        """The value of `number`, if it is a constant that names a group of the block."""
        if isinstance(number, nodes.Number) and number.value <= self.script.patterns[rule].groups:
            return number.value
        return None

    def _variables_stay_plain(self) -> bool:
        script = self.script
        if any(
            isinstance(each, str) and _newlines_in(each).value for each in self.presets.values()
        ):
            return False
        any_takes = any(map(self._takes_newline, script.rules))
        for root in script.roots:
            takes = self._takes_newline(root) if isinstance(root, nodes.Rule) else any_takes
            for node in walk(root):
                stored: list[nodes.Expression] = []
                match node:
                    case nodes.Command(_, verb, nodes.Variable(_, name), [*_, value]):
                        stored = [value] if name[0] == "$" and verb != "delete" else []
                    case nodes.Return(_, nodes.Expression() as value):
                        stored = [value]
                    case nodes.Call(_, name, arguments) if name in script.functions:
                        stored = arguments
                if any(self._newlines(value, takes) is not Newlines.NONE for value in stored):
                    return False
        return True

    def _newlines(self, value: nodes.Expression, match_takes_newline: bool) -> Newlines:
        """True as long as no edit splits a line."""
        if nodes.is_integer(value):
            return Newlines.NONE
        of_match = Newlines.AT_END if match_takes_newline else Newlines.NONE
        match value:
            case nodes.Text(_, text):
                return _newlines_in(text)
            case nodes.Location(_, name):
                return Newlines.AT_END if name == "@line" else of_match
            case nodes.Binary():
                parts = [
                    self._newlines(each, match_takes_newline) for each in nodes.summands(value)
                ]
                return Newlines.ANYWHERE if any(each.value for each in parts[:-1]) else parts[-1]
            case nodes.Call(_, name, arguments) if name not in self.script.functions:
                if name in self.script.host_functions:
                    return Newlines.ANYWHERE
                if name == "$group":
                    return of_match
                return self._newlines(arguments[0], match_takes_newline)
        return self._variables

    def _may_split(self, edit: nodes.Command, match_takes_newline: bool) -> bool:
        if edit.verb == "delete":
            return False
        added = self._newlines(edit.arguments[-1], match_takes_newline)
        is_line = isinstance(edit.target, nodes.Location) and edit.target.name == "@line"
        if edit.verb == "set" and is_line:
            return added is Newlines.ANYWHERE
        may_follow_newline = (is_line or match_takes_newline) and not is_prefixing(edit)
        return added is not Newlines.NONE or (may_follow_newline and edit.verb != "set")

    def keep_line_ends(self, rules: Iterable[nodes.Rule]) -> bool:
        """Whether each line that comes out of these blocks still ends in its newline."""
        for rule in rules:
            effects = {self._effect_on_end(rule, edit) for edit in self.usage[rule].edits}
            if "unknown" in effects or len(effects) > 1:
                return False
        return True

    def _effect_on_end(self, rule: nodes.Rule, edit: nodes.Command) -> str:
        match edit.verb, edit.target, nodes.summands(edit.arguments[-1]):
            case _, nodes.Location(_, "@match"), _:
                return "unknown" if self._takes_newline(rule) else "keeps"
            case "set", _, [nodes.Text(_, "")]:
                return "deletes"
            case "set", _, [*_, nodes.Location(_, "@line")]:
                return "keeps"
            case "set", _, [*_, nodes.Text(_, text)] if text.endswith("\n"):
                return "keeps"
        return "keeps" if is_prefixing(edit) else "unknown"
