"""What every group of rules shares."""

from scriptlangs.core.syntax import parsing
from scriptlangs.core.syntax.nodes import Node
from scriptlangs.core.syntax.parsing import Production, at, passing_on, spanning
from scriptlangs.core.syntax.report import Place
from scriptlangs.core.syntax.source import Span
from scriptlangs.pascal.dialect import ISO_HINT
from scriptlangs.pascal.syntax import nodes
from scriptlangs.pascal.syntax.lexer import Lexer


def sequence(p: Production, word: int) -> nodes.Compound:
    """The statements that follow part `word`."""
    return spanning(nodes.Compound(at(p, word), p[word + 1]), p, word, word + 1)


class Rules(parsing.Parser):
    lexer: Lexer

    def extension(self, place: Place, what: str) -> None:
        if self.lexer.dialect.iso:
            self.report.error(place, f"standard Pascal has no {what}", ISO_HINT)

    def turbo_only(self, offset: int, what: str) -> None:
        """In another dialect more of the kind is sure to follow, and one message is enough."""
        if not self.lexer.dialect.turbo:
            from scriptlangs.pascal.syntax.other_dialects import lacks

            self.report.error(offset, *lacks(what, self.lexer.dialect))
            self.report.doubt_from(offset)

    def refuse(self, offset: int, what: str) -> None:
        from scriptlangs.pascal.syntax.other_dialects import not_built

        self.report.refuse(offset, not_built(what))

    def fault(self, place: Node | Span, message: str, hint: str | None = None) -> None:
        """A syntax error that the grammar lets through."""
        self.report.error(place, message, hint)
        self.report.doubt(place.span if isinstance(place, Node) else place)

    def p_list_first(self, p: Production) -> None:
        """names : name
        unit_names : unit_name
        labels : label
        expressions : expression
        arguments : argument
        members : member
        case_constants : case_constant
        case_arms : case_arm
        statements : statement
        accesses : access
        types : type
        enumerators : enumerator
        field_values : field_value
        handlers : handler
        field_groups : variables
        variant_list : variant
        parameter_groups : parameter_group
        constant_definitions : constant_definition
        type_definitions : type_definition
        variable_declarations : variable_declaration"""
        p[0] = [p[1]]

    def p_list_next(self, p: Production) -> None:
        """names : names ',' name
        unit_names : unit_names ',' unit_name
        labels : labels ',' label
        expressions : expressions ',' expression
        arguments : arguments ',' argument
        members : members ',' member
        case_constants : case_constants ',' case_constant
        case_arms : case_arms ';' case_arm
        statements : statements ';' statement
        accesses : accesses ',' access
        types : types ',' type
        enumerators : enumerators ',' enumerator
        field_values : field_values ';' field_value
        handlers : handlers ';' handler
        exports : exports export
        field_groups : field_groups ';' variables
        variant_list : variant_list ';' variant
        parameter_groups : parameter_groups ';' parameter_group
        constant_definitions : constant_definitions constant_definition
        type_definitions : type_definitions type_definition
        variable_declarations : variable_declarations variable_declaration
        declarations : declarations declaration"""
        p[0] = p[1]
        p[0].append(p[len(p) - 1])

    @passing_on
    def p_same(self, p: Production) -> None:
        """expression : access
        unit_name : name
        argument : expression
        statement : unlabelled
        unlabelled : compound
        bound : name
        enumerator : bound
        type : structured
        declaration : section
        export : section
        parameter_group : variables
        | heading"""

    def p_optional_semicolon(self, p: Production) -> None:
        """semicolon : ';'
        |"""
