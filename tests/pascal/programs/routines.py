"""Routines, their calls, and the whole program."""

from dataclasses import replace
from functools import partial

from tests.pascal.programs.actions import shown
from tests.pascal.programs.data_types import INTEGER, ORDINALS, STRINGS, Type
from tests.pascal.programs.scopes import Place, Routine, Scope
from tests.pascal.programs.statements import Statements, indented

_DEEPEST = 3  # recursion
_PRELUDE = """\
function narrow(n: integer): integer; begin narrow := n end;
function tidy(x: real): real;
  begin if abs(x) < 200 then tidy := trunc(x * 8 + 0.3719) / 8 else tidy := 1.5 end;"""
_REPORT = "on e: {} do writeln(' ', e.classname, ' ', e.message);"


class Routines(Statements):
    def program(self):
        self.payload = self.some_type(such=lambda it: it.weight < 20)
        main = Routine("main", [], None, pure=False)
        self.scope = Scope(main)
        places = [self.variable(type) for type in [*self.types, *self._types_of_variables(4)]]
        shared, main.variables = main.variables, []
        routines = [Routine("narrow", [("", "n", INTEGER)], INTEGER, pure=True)]
        self.scope = Scope(main, tuple(places), tuple(routines))
        declarations = self._routines(self.between(3, 6), level=0)
        episodes = [partial(self.call, it) for it in self.scope.routines[1:]] * 2
        episodes += [partial(self.statement, 3)] * self.between(3, 8)
        self.random.shuffle(episodes)
        body = [line for make in episodes for line in self._episode(make)]
        return [
            *self._heading(),
            *_labels(main),
            *self.type_declarations(),
            f"  link = ^node; node = record item: {self.payload.name}; next: link end;",
            "  mapping = function(n: integer): integer; emine = class(exception);" * self.turbo,
            *_variables(shared),
            *_PRELUDE.splitlines(),
            *self.type_routines(),
            *declarations,
            *_variables(main.variables),
            "begin",
            *indented([*main.preparation, *body, *map(shown, places)]),
            "end.",
        ]

    def _heading(self):
        if not self.turbo:
            return ["program sample(input, output);"]
        switches = ["{$H+}"] + ["{$R+}", "{$Q+}", "{$B+}"] * (not self.portable)
        chosen = "".join(each for each in switches if self.chance(0.25))
        return [f"{{$mode objfpc}}{{$goto on}}{chosen}", "uses sysutils, strutils, math;"]

    def _types_of_variables(self, most):
        return [self.favourite_type() for _ in range(self.between(1, most))]

    def _episode(self, make):
        """A statement of the main program, with a budget of its own."""
        self.scope.routine.cost = 0
        lines = make()
        if not self.turbo:
            return lines
        caught = ["exception"] if self.portable or self.chance(0.5) else ["emine", "econverterror"]
        return ["try", *indented(lines), f"except {' '.join(map(_REPORT.format, caught))} end;"]

    def _routines(self, count, level):
        """Declares them, and brings them into view."""
        lines = []
        for _ in range(count):
            routine = self._signature()
            routine.nested = level > 0
            lines += self._routine(routine, level)
            self.scope = replace(self.scope, routines=(*self.scope.routines, routine))
        return lines

    def _signature(self):
        name, pure = self.name("r"), self.scope.routine.pure or self.chance(0.35)
        if self.chance(0.2):
            return Routine(name, [("", self.name("p"), INTEGER)], INTEGER, pure or self.portable)
        result = self.favourite_type() if pure or self.chance(0.6) else None
        if result and self.portable and not pure:  # fpc may build an aggregate in its target
            result = self.some_type(*ORDINALS, "real")
        parameters = [self._parameter(pure) for _ in range(self.between(1, 3))]
        if recursive := self.chance(0.25):
            parameters.insert(0, ("depth", self.name("p"), INTEGER))
        return Routine(name, parameters, result, pure, recursive)

    def _parameter(self, pure):
        name, type = self.name("p"), self.favourite_type()
        if self.chance(0.12):
            return "function", name, None
        # What a `const` parameter holds is undefined once its argument has changed.
        modes = ["", "const" * self.turbo] if pure else ["", "var"]
        if self.turbo and not pure and not self.portable:
            modes += ["out", "const"] * self.chance(0.3)
        if self.portable and type.kind == "short":  # fpc does not cut a `const` string to fit
            modes = [mode for mode in modes if mode != "const"]
        if self.turbo and self.chance(0.2):
            arrays = [it for it in self.types if it.kind == "dynamic" or _is_counted(it)]
            element = self.choose(arrays).element
            modes = [mode for mode in modes if mode != "out"]
            type = Type(f"array of {element.name}", "open", element=element)
        return self.choose(modes), name, type

    def _declaration(self, mode, name, type):
        if mode == "function":
            return f"{name}: mapping" if self.turbo else f"function {name}(n: integer): integer"
        return f"{mode.removeprefix('depth')} {name}: {type.name}".strip()

    def _routine(self, routine, level):
        outer = self.scope
        places = [it._replace(writable=it.writable and not routine.pure) for it in outer.places]
        routines = list(outer.routines)
        for mode, name, type in routine.parameters:
            if mode == "function":
                given = [("", "n", INTEGER)]
                routines.append(
                    Routine(name, given, INTEGER, routine.pure or self.portable, cost=30)
                )
            else:
                places.append(Place(name, type, writable=mode in ("", "var", "out")))
        # fpc fails to build some programs under its switch for a `goto` out of a routine.
        far = outer.jumps if self.free_irie and not routine.pure else ()
        self.scope = Scope(routine, repeats=_DEEPEST + 1 if routine.recursive else 1)
        own = [self.variable(type) for type in self._types_of_variables(3)]
        result = [self.variable(routine.result)] if routine.result else []
        early, routine.variables = routine.variables, []
        end = self._label()
        self.scope = Scope(
            routine,
            (*places, *own, *result),
            tuple(routines),
            (*far, f"goto {end}"),
            self.scope.repeats,
        )
        nested = self._routines(self.choose([0, 0, 1, 2]), level + 1) if level < 2 else []
        body, ending = self._routine_body(routine, own, result)
        self.scope = outer
        parameters = "; ".join(self._declaration(*each) for each in routine.parameters)
        heading = f"procedure {routine.name}({parameters});"
        if routine.result:
            heading = f"function {routine.name}({parameters}): {routine.result.name};"
        return [
            heading,
            *_labels(routine),
            *_variables(early + routine.variables),
            *indented(nested),
            "begin",
            *indented(routine.preparation),
            *body,
            *indented([f"{end}: {ending}"]),
            "end;",
        ]

    def _routine_body(self, routine, own, result):
        leave = f"exit({result[0].text})" if result else "exit"
        with self.within(jumps=(*self.scope.jumps, leave)):
            body = self.block(3, 4)
            for inner in self.scope.routines[-2:]:
                if inner.nested and (inner.pure or not routine.pure) and self.spend(inner.cost):
                    body += indented(self.call(inner))
            if routine.recursive:
                depth = routine.parameters[0][1]
                call = self._call_of(routine, 1, f"{depth} - 1")
                call = f"{result[0].text} := {call}" if result else call
                body += [f"  if {depth} > 0 then {call};", *self.block(2, 2)]
            if result:
                body.append(f"  {result[0].text} := {self.value(routine.result)};")
        ending = "" if routine.pure else shown(self.choose(own))
        if result and routine.result.kind == "long":
            return body, f"{ending} {routine.name} := copy({result[0].text}, 1, 300)"
        return body, ending + (f" {routine.name} := {result[0].text}" if result else "")

    def _callable(self, such):
        pure = self.scope.routine.pure
        found = [it for it in self.scope.routines if such(it) and (it.pure or not pure)]
        routine = found and self.choose(found)
        return routine if routine and self.spend(routine.cost) else None

    def function_call(self, wanted, depth):
        routine = self._callable(
            lambda it: it.result and wanted(it.result) and (it.pure or not self.portable)
        )
        return routine and self._call_of(routine, depth)

    def call(self, routine=None):
        if not (routine := routine or self._callable(lambda it: it.name != "narrow")):
            return None
        if not routine.result:
            return [f"{self._call_of(routine, 2)};"]
        place = self.variable(routine.result)
        lines = [f"{place.text} := {self._call_of(routine, 2)};"]
        return lines if self.scope.routine.pure else [*lines, shown(place)]

    def _call_of(self, routine, depth, levels=None):
        def argument(mode, _, type):
            if mode == "depth":
                return levels or str(self.between(0, _DEEPEST))
            if mode == "function":
                return self._mapping(routine.pure or self.portable)
            if type.kind == "open":
                return self._open_array(mode, type.element, depth)
            if mode in ("var", "out"):
                return self.target(type, refer=True).text
            return self.value(type, depth)

        return f"{routine.name}({', '.join(argument(*each) for each in routine.parameters)})"

    def _mapping(self, pure):
        """A cheap function from integers to integers. In Turbo it cannot be a nested one."""
        found = [
            it.name
            for it in self.scope.routines
            if [(mode, type) for mode, _, type in it.parameters] == [("", INTEGER)]
            and it.result is INTEGER
            and it.cost <= 30
            and (it.pure or not pure)
            and not (self.turbo and it.nested)
        ]
        name = self.choose(found[-2:])
        return f"@{name}" if self.turbo and not name.startswith("p") else name

    def _open_array(self, mode, element, depth):
        def fits(type):
            return type.element is element and (
                type.kind in ("dynamic", "open") or _is_counted(type)
            )

        # The callee could resize a dynamic array, and so free what a `var` parameter refers to.
        if mode == "var":
            place = self.place(lambda it: fits(it) and it.kind != "dynamic", write=True, refer=True)
            return (place or self.variable(self.some_type(such=fits))).text
        if element.kind in (*ORDINALS, "real", "record", *STRINGS) and self.chance(0.3):
            return f"[{', '.join(self.place(element).text for _ in range(self.between(1, 3)))}]"
        return self.place(fits, depth).text


def _is_counted(type):
    return type.kind == "array" and type.index.kind == "integer" and not type.packed


def _labels(routine):
    return [f"label {', '.join(routine.labels)};"] * bool(routine.labels)


def _variables(declarations):
    return ["var", *(f"  {each};" for each in declarations)] * bool(declarations)
