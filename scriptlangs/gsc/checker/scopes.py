"""Which variable a name means, and how long it lives."""

from collections.abc import Callable, Iterable, Iterator, Sequence, Set

from scriptlangs.core.syntax.diagnostics import did_you_mean
from scriptlangs.core.syntax.nodes import Node, children
from scriptlangs.gsc import tree
from scriptlangs.gsc.checker.declarations import Declarations
from scriptlangs.gsc.checker.values import default_of, kind_of, truth
from scriptlangs.gsc.syntax import nodes
from scriptlangs.gsc.tree import Kind

_LOOPS = (nodes.While, nodes.For)


def assigned(statements: Iterable[Node], in_loops: bool = True) -> Iterator[str]:
    """The variables that commands set or edit, and those of `for`."""
    pending = list(statements)
    while pending:
        node = pending.pop()
        if isinstance(node, nodes.Command):
            if isinstance(node.target, nodes.Variable) and node.verb != "unset":
                yield node.target.name
        elif isinstance(node, nodes.Statement) and (in_loops or not isinstance(node, _LOOPS)):
            if isinstance(node, nodes.For):
                yield node.variable.name
            pending += children(node)


def accumulated(statements: Sequence[nodes.Statement], known: Set[str] = frozenset()) -> set[str]:
    """The variables that `add` may reach before a `set` has. They are global."""
    found: set[str] = set()
    known = set(known)
    for statement in statements:
        match statement:
            case nodes.Command(_, "set", nodes.Variable(_, name)):
                known.add(name)
            case nodes.Command(_, "add", nodes.Variable(_, name)) if name not in known:
                found.add(name)
            case nodes.If(_, _, then, otherwise):
                found |= accumulated(then, known) | accumulated(otherwise, known)
            case nodes.For():
                found |= accumulated(statement.body, known | {statement.variable.name})
            case nodes.While():
                found |= accumulated(statement.body, known)
            case nodes.Function():
                found |= accumulated(statement.body, {each.name for each in statement.parameters})
            case nodes.Rule() | nodes.End():
                found |= accumulated(statement.body)
    return found


def _outermost_loops(statements: Iterable[nodes.Statement]) -> Iterator[nodes.Statement]:
    pending = list(statements)
    while pending:
        statement = pending.pop()
        if isinstance(statement, _LOOPS):
            yield statement
        elif isinstance(statement, nodes.If):
            pending += statement.then + statement.otherwise


class Scope:
    """The variables of one function or block, or of the top level.

    A variable that a loop creates dies with the loop. Whether the loop created it is known only at
    run time, so such a variable has a flag that says if it exists.
    """

    def __init__(
        self,
        declarations: Declarations,
        owner: nodes.Statement | None,
        statements: list[nodes.Statement],
        globals_: Set[str],
        existing: Set[str],
    ) -> None:
        """`existing` are the globals that exist before `statements` run."""
        self.owner = owner
        self.loop_depth = 0
        self._declarations = declarations
        self._report = declarations.report
        self._globals = globals_
        declared = owner.parameters if isinstance(owner, nodes.Function) else []
        self._parameters = {each.name for each in declared}
        self.locals = set(assigned(statements)) - globals_ - self._parameters
        self._outside_loops = set(assigned(statements, in_loops=False))
        self._existing = self._parameters | set(existing)
        self._may_need_flag = set(assigned(_outermost_loops(statements))) - self._existing
        self._created: list[str] = []  # by the innermost loop, if they did not exist
        self._maybe_set: set[str] = set()
        self._surely_set: list[str] = []
        self._read_unset: set[str] = set()
        self._own: dict[str, tree.Variable] = {}

    def variable(self, name: str) -> tree.Variable:
        is_global = name not in self.locals and name not in self._parameters
        variable = tree.Variable(name, kind_of(name), is_global)
        return self._own.setdefault(name, variable) if name in self.locals else variable

    def knows(self, name: str) -> bool:
        return name in self.locals or name in self._parameters or name in self._globals

    def read(self, at: int, name: str) -> tree.Expression:
        if name in self.locals:
            self._warn_of_lifetime(at, name)
            if name in self._may_need_flag or name not in self._surely_set:
                self._read_unset.add(name)
        elif name not in self._parameters and name not in self._globals:
            if not self._declarations.may_be_defined(name):
                self._report.warning(at, f"{name} is never set here", self._advice_on_unset(name))
            return default_of(at, kind_of(name))
        return tree.Read(at, kind_of(name), self.variable(name))

    def _advice_on_unset(self, name: str) -> str:
        from scriptlangs.gsc.syntax.habits import advice_on_variable

        if name in self._declarations.functions:
            return f"to call the function, write {name}(...)"
        if name in self._declarations.filled_tables:
            return f"an entry of the table is {name}[key]; for ($key in {name}) visits them all"
        known = sorted({*self.locals, *self._parameters, *self._globals})[:200]
        return (
            advice_on_variable(name)
            or did_you_mean(name, [each for each in known if each[0] in "$#"])
            or "to share it between blocks, set it at the top level or with --var"
        )

    def _warn_of_lifetime(self, at: int, name: str) -> None:
        if self._report.error_count and self._declarations.may_be_defined(name):
            return
        if name in self._maybe_set:
            if not self.loop_depth and name not in self._outside_loops:
                hint = "to keep it, set it before the loop"
                self._report.warning(at, f"{name} dies with the loop that sets it", hint)
                self._outside_loops.add(name)
        elif isinstance(self.owner, nodes.Rule):
            hint = "to keep it from line to line, set it at the top level first, or use 'add'"
            self._report.warning(at, f"{name} is new each time the block runs", hint)
            self._maybe_set.add(name)

    def temporary(self, kind: Kind) -> tree.Variable:
        name = f"value {len(self._own)}"
        return self._own.setdefault(name, tree.Variable(name, kind, False))

    def _flag(self, name: str) -> tree.Variable:
        flag = f"has {name}"
        self._read_unset.add(flag)
        return self._own.setdefault(flag, tree.Variable(flag, Kind.TRUTH, False))

    def note_set(self, at: int, name: str) -> list[tree.Statement]:
        """What has to follow a statement that sets the variable."""
        if name in self.locals and name not in self._surely_set:
            self._surely_set.append(name)
        self._maybe_set.add(name)
        if name in self._existing or name not in self._may_need_flag:
            return []
        self._existing.add(name)
        self._created.append(name)
        return [tree.Set(at, self._flag(name), truth(at, True))]

    def branch(self, check: Callable[[], list[tree.Statement]]) -> list[tree.Statement]:
        """What a branch creates may not exist after it, since it may not run."""
        created, surely_set = len(self._created), len(self._surely_set)
        statements = check()
        self._existing.difference_update(self._created[created:])
        del self._surely_set[surely_set:]
        return statements

    def loop(
        self, node: nodes.Statement, check: Callable[[], tree.Statement]
    ) -> list[tree.Statement]:
        """The loop that `check` gives, with what ends the lives of its variables."""
        at = node.at
        outer, self._created = self._created, []
        if not self.loop_depth:
            self._maybe_set.update(assigned([node]))
        self.loop_depth += 1
        statements = [check()]
        self.loop_depth -= 1
        created, self._created = sorted(set(self._created)), outer
        for name in created:
            flag, existed = self._flag(name), self.temporary(Kind.TRUTH)
            forget: list[tree.Statement] = [
                tree.Set(at, self.variable(name), default_of(at, kind_of(name))),
                tree.Set(at, flag, truth(at, False)),
            ]
            statements.insert(0, tree.Set(at, existed, tree.Read(at, Kind.TRUTH, flag)))
            statements.append(tree.If(at, tree.Read(at, Kind.TRUTH, existed), [], forget))
        return statements

    def body(self, at: int, statements: list[tree.Statement]) -> tree.Body:
        resets: list[tree.Statement] = [
            tree.Set(at, variable, default_of(at, variable.kind))
            for name, variable in self._own.items()
            if name in self._read_unset
        ]
        return tree.Body(at, list(self._own.values()), resets + statements)
