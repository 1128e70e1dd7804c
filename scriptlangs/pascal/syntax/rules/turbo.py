"""The rules that only the Turbo dialect has: units, exceptions, and more kinds of declaration."""

from scriptlangs.core.syntax.parsing import Production, at, spanning
from scriptlangs.pascal.syntax import nodes
from scriptlangs.pascal.syntax.rules.common import Rules, sequence


class TurboRules(Rules):
    def p_uses(self, p: Production) -> None:
        "section : USES unit_names ';'"
        p[0] = nodes.Uses(at(p), p[2])

    def p_name_in_file(self, p: Production) -> None:
        "unit_name : NAME IN STRING"
        p[0] = nodes.NameInFile(at(p), p[1], p[3])

    def p_unit(self, p: Production) -> None:
        "text : UNIT name ';' INTERFACE exports IMPLEMENTATION declarations opening closing END '.'"
        block = spanning(nodes.Block(at(p, 6), p[7], p[8]), p, 6, 8)
        unit = spanning(nodes.Unit(at(p), p[2], p[5], p[9]), p)
        p[0] = nodes.Script(at(p), block, unit, self.lexer.switches, self.lexer.dialect)

    def p_export(self, p: Production) -> None:
        "export : heading ';'"
        p[0] = nodes.RoutineDeclaration(at(p), p[1], None)

    def p_unit_statements(self, p: Production) -> None:
        """opening : BEGIN statements
        | INITIALIZATION statements
        |
        closing : FINALIZATION statements
        |"""
        p[0] = sequence(p, 1) if len(p) > 1 else nodes.Compound(0, [])

    def p_typed_constant(self, p: Production) -> None:
        "constant_definition : name ':' type '=' expression ';'"
        self.turbo_only(at(p, 2), "typed constants")
        p[0] = nodes.Variables(at(p), [p[1]], p[3], "const", p[5])

    def p_initial_value(self, p: Production) -> None:
        "variable_declaration : variables '=' expression ';'"
        self.turbo_only(at(p, 2), "initial values in declarations")
        p[0] = nodes.Variables(at(p), p[1].names, p[1].type, "", p[3])

    def p_default_value(self, p: Production) -> None:
        """parameter_group : variables '=' expression
        | CONST variables '=' expression"""
        self.turbo_only(at(p, len(p) - 2), "default values of parameters")
        group, mode = p[len(p) - 3], "const" if len(p) == 5 else ""
        p[0] = nodes.Variables(group.at, group.names, group.type, mode, p[len(p) - 1])

    def p_parameters_with_mode(self, p: Production) -> None:
        """parameter_group : CONST variables
        | NAME variables"""
        mode = {"constref": "const"}.get(p[1].lower(), p[1].lower())
        if mode in ("const", "out"):
            self.turbo_only(at(p), f"{mode} parameters")
        else:
            self.fault((at(p), p[2].span[1]), f"expected ',' or ':' after '{p[1]}'")
        p[0] = nodes.Variables(p[2].at, p[2].names, p[2].type, mode, None)

    def p_untyped_parameters(self, p: Production) -> None:
        """parameter_group : VAR names
        | CONST names"""
        self.turbo_only(at(p), "untyped parameters")
        p[0] = nodes.Variables(at(p), p[2], None, p[1].lower(), None)

    def p_no_parameters(self, p: Production) -> None:
        "parameters : '(' ')'"
        self.turbo_only(at(p), "empty parameter lists")
        p[0] = []

    def p_tuple(self, p: Production) -> None:
        "expression : '(' expression ',' expressions ')'"
        p[0] = nodes.Tuple(at(p), [p[2], *p[4]])

    def p_record_value(self, p: Production) -> None:
        "expression : '(' field_values semicolon ')'"
        p[0] = nodes.RecordValue(at(p), p[2])

    def p_field_value(self, p: Production) -> None:
        "field_value : name ':' expression"
        p[0] = p[1], p[3]

    def p_address(self, p: Production) -> None:
        "expression : AT access"
        p[0] = nodes.Address(at(p), p[2])

    def p_dereferenced_expression(self, p: Production) -> None:
        "expression : '(' expression ')' '^'"
        self.turbo_only(at(p, 4), "'^' after parentheses")
        p[0] = nodes.Dereference(at(p), p[2])

    def p_selected_expression(self, p: Production) -> None:
        "access : OPEN expression ')'"
        p[0] = p[2]

    def p_slice(self, p: Production) -> None:
        "access : access '[' expression DOTS expression ']'"
        self.turbo_only(at(p, 4), "ranges of elements")
        p[0] = nodes.Slice(at(p), p[1], p[3], p[5])

    def p_qualified_bound(self, p: Production) -> None:
        "bound : name '.' name"
        self.turbo_only(at(p, 2), "qualified names")
        p[0] = nodes.Select(at(p), p[1], p[3])

    def p_indexed_string(self, p: Production) -> None:
        "expression : STRING '[' expression ']'"
        self.turbo_only(at(p, 2), "index after a quoted string")
        p[0] = nodes.Index(at(p), spanning(nodes.Constant(at(p), p[1]), p, 1, 1), p[3])

    def p_update(self, p: Production) -> None:
        "unlabelled : access UPDATES expression"
        p[0] = nodes.Assignment(at(p), p[1], spanning(nodes.Binary(at(p, 2), p[2], p[1], p[3]), p))

    def p_for_in(self, p: Production) -> None:
        "unlabelled : FOR access IN expression DO statement"
        self.turbo_only(at(p, 3), "'for ... in' loop")
        p[0] = nodes.ForIn(at(p), p[2], p[4], p[6])

    def p_raise(self, p: Production) -> None:
        """unlabelled : RAISE expression
        | RAISE"""
        p[0] = nodes.Raise(at(p), p[2] if len(p) == 3 else None)

    def p_try_finally(self, p: Production) -> None:
        "unlabelled : TRY statements FINALLY statements END"
        p[0] = nodes.TryFinally(at(p), sequence(p, 1), sequence(p, 3))

    def p_try_except(self, p: Production) -> None:
        "unlabelled : TRY statements EXCEPT statements END"
        p[0] = nodes.TryExcept(at(p), sequence(p, 1), [], sequence(p, 3))

    def p_try_handlers(self, p: Production) -> None:
        """unlabelled : TRY statements EXCEPT handlers semicolon END
        | TRY statements EXCEPT handlers semicolon ELSE statements END"""
        p[0] = nodes.TryExcept(at(p), sequence(p, 1), p[4], sequence(p, 6) if len(p) == 9 else None)

    def p_handler(self, p: Production) -> None:
        """handler : ON name DO statement
        | ON name ':' name DO statement"""
        p[0] = nodes.Handler(at(p), p[2] if len(p) == 7 else None, p[len(p) - 3], p[len(p) - 1])
