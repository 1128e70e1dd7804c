"""Declarations."""

from scriptlangs.core.syntax.parsing import Production, at, spanning
from scriptlangs.pascal.syntax import nodes
from scriptlangs.pascal.syntax.lexer import MODIFIERS
from scriptlangs.pascal.syntax.rules.common import Rules

_DIRECTIVE_HINT = "an external routine is declared as: external dll='libm.so.6' name='cos';"


class DeclarationRules(Rules):
    def p_no_declarations(self, p: Production) -> None:
        """declarations :
        exports :"""
        p[0] = []

    def p_block(self, p: Production) -> None:
        "block : declarations compound"
        p[0] = nodes.Block(at(p, 2), p[1], p[2])

    def p_program_heading(self, p: Production) -> None:
        """declaration : PROGRAM NAME ';'
        | PROGRAM NAME '(' names ')' ';'"""
        p[0] = nodes.ProgramHeading(at(p), p[2], p[4] if len(p) == 7 else [])

    def p_section(self, p: Production) -> None:
        """section : LABEL labels ';'
        | CONST constant_definitions
        | TYPE type_definitions
        | VAR variable_declarations"""
        p[0] = nodes.Section(at(p), p[1].lower(), p[2])

    def p_constant_definition(self, p: Production) -> None:
        "constant_definition : name '=' expression ';'"
        p[0] = nodes.ConstantDefinition(at(p), p[1], p[3])

    def p_type_definition(self, p: Production) -> None:
        "type_definition : name '=' type ';'"
        p[0] = nodes.TypeDefinition(at(p), p[1], p[3])

    def p_variable_declaration(self, p: Production) -> None:
        "variable_declaration : variables ';'"
        p[0] = p[1]

    def p_variables(self, p: Production) -> None:
        "variables : names ':' type"
        p[0] = nodes.Variables(p[1][0].at, p[1], p[3], "", None)

    def p_routine(self, p: Production) -> None:
        "declaration : heading ';' block ';'"
        p[0] = nodes.RoutineDeclaration(at(p), p[1], p[3])

    def p_directive(self, p: Production) -> None:
        "declaration : heading ';' NAME settings ';'"
        word, settings, body = p[3].lower(), p[4], None
        if word == "external" and self.lexer.dialect.turbo:
            self.refuse(at(p, 3), "external routines in the Turbo dialect")
        elif word == "external":
            self.extension(at(p, 3), "external routines")
            known = {"dll": bytes, "name": bytes, "stdcall": bool, "cdecl": bool}
            if "dll" not in settings or any(
                type(value) is not known.get(key) for key, value in settings.items()
            ):
                self.report.error(at(p, 3), "this directive is not well formed", _DIRECTIVE_HINT)
            library = settings.get("dll", b"")
            body = spanning(nodes.External(at(p, 3), library, settings.get("name")), p, 3, 4)
        elif word == "assembler":
            self.refuse(at(p, 3), "inline assembler (asm)")
        elif word in MODIFIERS:
            self.turbo_only(at(p, 3), f"'{word}' routines")
        elif word != "forward" or settings:
            self.report.error(at(p, 3), f"expected 'begin' or 'forward', found '{p[3]}'")
            self.report.doubt_from(at(p, 3))
        p[0] = nodes.RoutineDeclaration(at(p), p[1], body)

    def p_settings(self, p: Production) -> None:
        """settings :
        | settings NAME
        | settings NAME '=' STRING
        | settings NAME '=' NAME"""
        p[0] = p[1] if len(p) > 1 else {}
        if len(p) > 1:
            value = p[4] if len(p) == 5 else True
            p[0][p[2].lower()] = value.encode() if isinstance(value, str) else value

    def p_heading(self, p: Production) -> None:
        """heading : PROCEDURE name parameters
        | FUNCTION name parameters
        | FUNCTION name parameters ':' type"""
        is_function = p[1].lower() == "function"
        p[0] = nodes.Heading(at(p, 2), is_function, p[2], p[3], p[5] if len(p) == 6 else None)

    def p_parameters(self, p: Production) -> None:
        """parameters : '(' parameter_groups ')'
        |"""
        p[0] = p[2] if len(p) > 1 else []

    def p_variable_parameters(self, p: Production) -> None:
        "parameter_group : VAR variables"
        p[0] = spanning(p[2], p)
        p[0].mode = "var"
