"""Expressions and constants."""

from scriptlangs.core.syntax.parsing import Production, at
from scriptlangs.pascal.syntax import nodes
from scriptlangs.pascal.syntax.rules.common import Rules

RELATIONS = ("=", "NE", "<", "LE", ">", "GE", "IN")


def _is_signed(node: nodes.Expression) -> bool:
    return isinstance(node, nodes.Unary) and node.operator != "not"


class ExpressionRules(Rules):
    def p_name(self, p: Production) -> None:
        """name : NAME
        access : NAME"""
        p[0] = nodes.Name(at(p), p[1])

    def p_literal(self, p: Production) -> None:
        """expression : INTEGER
        | REAL
        | STRING
        bound : INTEGER
        | REAL
        | STRING"""
        p[0] = nodes.Constant(at(p), p[1])

    def p_nil(self, p: Production) -> None:
        "expression : NIL"
        p[0] = nodes.Constant(at(p), None)

    def p_parenthesized(self, p: Production) -> None:
        "expression : '(' expression ')'"
        p[0] = nodes.Parenthesized(at(p), p[2])

    def p_unary(self, p: Production) -> None:
        """expression : NOT expression
        | '+' expression %prec NOT
        | '-' expression %prec NOT
        bound : '+' bound %prec NOT
        | '-' bound %prec NOT"""
        p[0] = nodes.Unary(at(p), p[1].lower(), self._unsigned(p[2]))

    def p_multiplying(self, p: Production) -> None:
        """expression : expression '*' expression
        | expression '/' expression
        | expression DIV expression
        | expression MOD expression
        | expression AND expression
        | expression AND_THEN expression
        | expression POWER expression
        bound : bound '*' bound
        | bound '/' bound
        | bound DIV bound
        | bound MOD bound"""
        left, symbol, right = p[1], p[2].lower(), self._unsigned(p[3])
        if self.lexer.dialect.iso and _is_signed(left):
            # In the standard a sign belongs to the whole term; in Irie, to the first factor.
            product = nodes.Binary(at(p, 2), symbol, left.operand, right)
            product.span = left.operand.span[0], right.span[1]
            p[0] = nodes.Unary(left.at, left.operator, product)
        else:
            p[0] = nodes.Binary(at(p, 2), symbol, left, right)

    def p_adding(self, p: Production) -> None:
        """expression : expression '+' expression
        | expression '-' expression
        | expression OR expression
        | expression OR_ELSE expression
        | expression XOR expression
        | expression SHL expression
        | expression SHR expression
        bound : bound '+' bound
        | bound '-' bound
        | bound SHL bound
        | bound SHR bound"""
        p[0] = nodes.Binary(at(p, 2), p[2].lower(), p[1], self._unsigned(p[3]))

    def p_relation(self, p: Production) -> None:
        """expression : expression '=' expression
        | expression NE expression
        | expression '<' expression
        | expression LE expression
        | expression '>' expression
        | expression GE expression
        | expression IN expression"""
        p[0] = nodes.Binary(at(p, 2), p[2].lower(), p[1], p[3])

    def _unsigned(self, operand: nodes.Expression) -> nodes.Expression:
        if self.lexer.dialect.iso and _is_signed(operand):
            message = "in standard Pascal a sign cannot follow an operator"
            self.report.error(operand.at, message, "put the signed value in parentheses")
        return operand

    def p_set(self, p: Production) -> None:
        """expression : '[' members ']'
        | '[' ']'"""
        p[0] = nodes.SetConstructor(at(p), p[2] if len(p) == 4 else [])

    def p_member(self, p: Production) -> None:
        """member : expression
        | expression DOTS expression
        case_constant : bound"""
        p[0] = nodes.Range(at(p), p[1], p[3] if len(p) == 4 else None)

    def p_constant_range(self, p: Production) -> None:
        "case_constant : bound DOTS bound"
        self.extension(at(p, 2), "ranges among case constants")
        p[0] = nodes.Range(at(p), p[1], p[3])

    def _selected(self, p: Production) -> int:
        """An access starts where its base does, and an error there is about all of it."""
        offset: int = p[1].at
        self.report.source.operations.pop(offset, None)
        return offset

    def p_index(self, p: Production) -> None:
        "access : access '[' expressions ']'"
        access, (*earlier, last) = p[1], p[3]
        for index in earlier:
            access = nodes.Index(access.at, access, index)
            access.span = p[1].span[0], index.span[1]
        p[0] = nodes.Index(self._selected(p), access, last)

    def p_select(self, p: Production) -> None:
        "access : access '.' name"
        p[0] = nodes.Select(self._selected(p), p[1], p[3])

    def p_select_by_text(self, p: Production) -> None:
        "access : access '.' '(' expression ')'"
        p[0] = nodes.SelectByText(self._selected(p), p[1], p[4])

    def p_dereference(self, p: Production) -> None:
        "access : access '^'"
        p[0] = nodes.Dereference(self._selected(p), p[1])

    def p_call(self, p: Production) -> None:
        "access : access '(' arguments ')'"
        p[0] = nodes.Call(self._selected(p), p[1], p[3])

    def p_formatted(self, p: Production) -> None:
        """argument : expression ':' expression
        | expression ':' expression ':' expression"""
        p[0] = nodes.Formatted(at(p), p[1], p[3], p[5] if len(p) == 6 else None)

    def p_omitted(self, p: Production) -> None:
        "argument :"
        p[0] = nodes.Omitted(0)
