"""Statements."""

import ast

from scriptlangs.core.intervals import Interval
from scriptlangs.pascal.backends.python import edits
from scriptlangs.pascal.backends.python.expressions import Expressions
from scriptlangs.pascal.backends.python.module import Module
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.runtime import checks

# A case with more arms than this looks its arm up in a table, if that stays small.
_MAX_CHAINED_ARMS = 5
_MAX_TABLE_SIZE = 4096

Code = list[ast.stmt]


class Statements:
    def __init__(self, module: Module, expressions: Expressions) -> None:
        self._module = module
        self._build = module.build
        self._expressions = expressions
        self._value = expressions.value
        self._thrown: set[int] = set()  # the regions that a goto reaches from inside a loop
        self._continues = False  # whether the loop in hand may have a `continue`
        self._leavings: dict[int, set[bool]] = {}  # how each region is left for an outer loop

    def block(self, statements: form.Block) -> Code:
        build, code = self._build, Code()
        outer = build.offset
        for each in statements:
            build.offset = each.at
            code += self._statement(each)
        build.offset = outer
        return code

    def _statement(self, node: form.Statement) -> Code:
        build, module, value = self._build, self._module, self._value
        match node:
            case form.Assign():
                return self._expressions.assign(node.place, value(edits.assigned(node)))
            case form.Do():
                return [build.do(value(node.value))]
            case form.If():
                return [
                    build.if_(
                        value(node.condition), self.block(node.then), self.block(node.otherwise)
                    )
                ]
            case form.Bind():
                if isinstance(node.place, form.Named):
                    module.rebinds(node.place.variable)
                return [build.assign(self._expressions.place(node.place), value(node.value))]
            case form.Loop():
                return self._loop(node)
            case form.Count():
                return [self._count(node)]
            case form.Each():
                item, items = module.name_of(node.item), value(node.items)
                return [build.for_(item, items, self._loop_body(node.body))]
            case form.Leave():
                return self._leave(node.is_break)
            case form.Try():
                return [self._try(node)]
            case form.Return():
                return [build.return_(value(node.value))]
            case form.Switch():
                return self._switch(node)
            case form.Receive():
                results = build.temporary()
                stores = [
                    build.assign(module.name_of(each), build.index(results, index))
                    for index, each in enumerate(node.results)
                ]
                return [
                    build.if_(build.bind(results, value(node.call)), stores + self.block(node.then))
                ]
            case form.Labels():
                return self._labels(node)
        assert isinstance(node, form.Goto)
        order, region = build.constant(node.label.order), node.label.region
        if module.scope.loops[-1:] == [region]:
            return [build.assign(f"_label{region}", order), build.continue_()]
        self._thrown.add(region)
        return [build.raise_(module.invoke(checks.Jump, f"_region{region}", order))]

    def _loop_body(self, statements: form.Block, region: int = 0) -> Code:
        self._module.scope.loops.append(region)
        code = self.block(statements)
        self._module.scope.loops.pop()
        return code if region else [self._module.poll(), *code]

    def _loop(self, node: form.Loop) -> Code:
        build, outer, self._continues = self._build, self._continues, False
        body = self._loop_body(node.body)
        continues, self._continues = self._continues, outer
        if node.until is None:
            return [build.while_(self._value(node.while_ or True), body)]
        if not continues:
            body.append(build.if_(self._value(node.until), [build.break_()]))
            return [build.while_(self._value(node.while_ or True), body)]
        assert node.while_ is None
        is_first = build.temporary()
        test = build.any_of(is_first, build.unary("not", self._value(node.until)))
        start, begun = (build.assign(is_first, build.constant(it)) for it in (True, False))
        return [start, build.while_(test, [begun, *body])]

    def _leave(self, is_break: bool) -> Code:
        build, region = self._build, self._module.scope.loops[-1]
        if region:  # the loop that dispatches gotos lies between, and passes it on
            self._leavings.setdefault(region, set()).add(is_break)
            return [build.assign(f"_leave{region}", build.constant(is_break)), build.break_()]
        self._continues |= not is_break
        return [build.break_() if is_break else build.continue_()]

    def _try(self, node: form.Try) -> ast.stmt:
        build, module, body = self._build, self._module, self.block(node.body)
        if node.caught is None:
            return build.try_(body, finally_=self.block(node.rest))
        found = build.assign(
            module.name_of(node.caught), module.serve("exceptions.caught", "_fault")
        )
        return build.try_(
            body, (module.refer(Exception), "_fault", [found, *self.block(node.rest)])
        )

    def _count(self, node: form.Count) -> ast.stmt:
        build, step = self._build, self._build.constant(node.step)
        ends = self._value(node.first), build.binary(self._value(node.last), "+", step)
        values = self._module.invoke(range, *ends, *([step] if node.step < 0 else []))
        counter = self._expressions.place(node.counter)
        if isinstance(counter, ast.Name):
            self._module.rebinds(node.counter.variable)
        return build.for_(counter, values, self._loop_body(node.body))

    def _switch(self, node: form.Switch) -> Code:
        build, selector = self._build, self._value(node.selector)
        bodies, rest = [self.block(body) for _, body in node.arms], self.block(node.otherwise)
        size = sum(high - low + 1 for ranges, _ in node.arms for low, high in ranges)
        if len(bodies) <= _MAX_CHAINED_ARMS or size > max(_MAX_TABLE_SIZE, 4 * len(bodies)):
            for (ranges, _), body in reversed(list(zip(node.arms, bodies, strict=True))):
                rest = [build.if_(self._matches(selector, ranges), body, rest)]
            return rest
        table = {
            value: number
            for number, (ranges, _) in enumerate(node.arms)
            for low, high in ranges
            for value in range(low, high + 1)
        }
        found = build.method(
            self._module.refer(table), "get", selector, build.constant(len(bodies))
        )
        number = build.temporary()
        return [build.assign(number, found), *self._choose(number, [*bodies, rest], 0)]

    def _matches(self, selector: ast.expr, ranges: list[Interval]) -> ast.expr:
        build = self._build
        singles = [low for low, high in ranges if low == high]
        tests = [
            build.compare(build.constant(low), "<=", selector, "<=", build.constant(high))
            for low, high in ranges
            if low < high
        ]
        if len(singles) == 1:
            tests.append(build.compare(selector, "==", build.constant(singles[0])))
        elif singles:
            tests.append(build.compare(selector, "in", build.constant(frozenset(singles))))
        return build.any_of(*tests)

    def _choose(self, number: str, bodies: list[Code], first: int) -> Code:
        """A binary search for the body with this number."""
        if len(bodies) == 1:
            return bodies[0]
        half = len(bodies) // 2
        lower = self._choose(number, bodies[:half], first)
        upper = self._choose(number, bodies[half:], first + half)
        test = self._build.compare(number, "<", self._build.constant(first + half))
        return [self._build.if_(test, lower, upper)]

    def _labels(self, node: form.Labels) -> Code:
        """A loop over the stretches between labels; a goto sets where it goes on."""
        build, module, first = self._build, self._module, node.stretches[0][0]
        position, token = f"_label{first.region}", f"_region{first.region}"
        stretches = [(0, node.start), *((label.order, block) for label, block in node.stretches)]
        *earlier, (_, last) = [
            (order, self._loop_body(it, first.region)) for order, it in stretches
        ]
        body = [
            build.if_(build.compare(position, "<=", build.constant(order)), code)
            for order, code in earlier
            if code
        ]
        body = [module.poll(), *body, *last, build.break_()]
        statements = [build.assign(position, build.constant(0))]
        if first.region in self._thrown:
            if first.owner is module.main and any(label.is_left_for for label, _ in node.stretches):
                module.scope.globals.add(token)
            statements.append(build.assign(token, build.list_of()))
            is_passing = build.compare(build.attribute("_jump", "region"), "is not", token)
            arrival = [
                build.if_(is_passing, [build.raise_()]),
                build.assign(position, build.attribute("_jump", "order")),
            ]
            body = [build.try_(body, (module.refer(checks.Jump), "_jump", arrival))]
        statements.append(build.while_(build.constant(True), body))
        for is_break in sorted(self._leavings.get(first.region, ())):
            flag = f"_leave{first.region}"
            statements.insert(0, build.assign(flag, build.constant(None)))
            is_left = build.compare(flag, "is", build.constant(is_break))
            statements.append(build.if_(is_left, self._leave(is_break)))
        return statements
