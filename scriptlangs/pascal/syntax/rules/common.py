"""What every group of rules shares."""

from scriptlangs.core.syntax import parsing
from scriptlangs.core.syntax.parsing import Production
from scriptlangs.core.syntax.report import Place
from scriptlangs.pascal.syntax.lexer import Lexer


class Rules(parsing.Parser):
    lexer: Lexer

    def extension(self, place: Place, what: str) -> None:
        if self.lexer.dialect.iso:
            self.report.error(place, f"standard Pascal has no {what}", "leave out --iso to use it")

    def p_list_first(self, p: Production) -> None:
        """names : name
        labels : label
        expressions : expression
        arguments : argument
        members : member
        case_constants : case_constant
        case_arms : case_arm
        statements : statement
        accesses : access
        types : type
        field_groups : variables
        variant_list : variant
        parameter_groups : parameter_group
        constant_definitions : constant_definition
        type_definitions : type_definition
        variable_declarations : variable_declaration"""
        p[0] = [p[1]]

    def p_list_next(self, p: Production) -> None:
        """names : names ',' name
        labels : labels ',' label
        expressions : expressions ',' expression
        arguments : arguments ',' argument
        members : members ',' member
        case_constants : case_constants ',' case_constant
        case_arms : case_arms ';' case_arm
        statements : statements ';' statement
        accesses : accesses ',' access
        types : types ',' type
        field_groups : field_groups ';' variables
        variant_list : variant_list ';' variant
        parameter_groups : parameter_groups ';' parameter_group
        constant_definitions : constant_definitions constant_definition
        type_definitions : type_definitions type_definition
        variable_declarations : variable_declarations variable_declaration
        declarations : declarations declaration"""
        p[0] = p[1]
        p[0].append(p[len(p) - 1])

    def p_same(self, p: Production) -> None:
        """expression : access
        | literal
        access : name
        argument : expression
        statement : unlabelled
        unlabelled : compound
        constant : unsigned
        unsigned : name
        | literal
        type : name
        | structured
        parameter_group : variables
        | heading"""
        p[0] = p[1]

    def p_optional_semicolon(self, p: Production) -> None:
        """semicolon : ';'
        |"""
