"""Statements."""

from scriptlangs.core.syntax.parsing import Production, at
from scriptlangs.pascal.syntax import nodes
from scriptlangs.pascal.syntax.rules.common import Rules, sequence

_MAX_LABEL = 9999


class StatementRules(Rules):
    def p_label(self, p: Production) -> None:
        """label : INTEGER
        | NAME"""
        if isinstance(p[1], str):
            self.extension(at(p), "names as labels")
        elif p[1] > _MAX_LABEL:
            self.extension(at(p), f"labels above {_MAX_LABEL}")
        p[0] = nodes.Name(at(p), str(p[1]))

    def p_labelled(self, p: Production) -> None:
        "statement : label ':' unlabelled"
        p[0] = nodes.Labelled(at(p), p[1], p[3])

    def p_empty(self, p: Production) -> None:
        "unlabelled :"
        p[0] = nodes.Empty(0)

    def p_compound(self, p: Production) -> None:
        "compound : BEGIN statements END"
        p[0] = nodes.Compound(at(p), p[2])

    def p_assignment(self, p: Production) -> None:
        "unlabelled : access BECOMES expression"
        p[0] = nodes.Assignment(at(p), p[1], p[3])

    def p_call_statement(self, p: Production) -> None:
        "unlabelled : access"
        p[0] = nodes.CallStatement(at(p), p[1])

    def p_goto(self, p: Production) -> None:
        "unlabelled : GOTO label"
        p[0] = nodes.Goto(at(p), p[2])

    def p_if(self, p: Production) -> None:
        """unlabelled : IF expression THEN statement
        | IF expression THEN statement ELSE statement"""
        p[0] = nodes.If(at(p), p[2], p[4], p[6] if len(p) == 7 else None)

    def p_case(self, p: Production) -> None:
        "unlabelled : CASE expression OF case_arms semicolon END"
        p[0] = nodes.Case(at(p), p[2], p[4], None)

    def p_case_otherwise(self, p: Production) -> None:
        "unlabelled : CASE expression OF case_arms semicolon otherwise statements END"
        p[0] = nodes.Case(at(p), p[2], p[4], sequence(p, 6))

    def p_case_only_otherwise(self, p: Production) -> None:
        "unlabelled : CASE expression OF otherwise statements END"
        p[0] = nodes.Case(at(p), p[2], [], sequence(p, 4))

    def p_otherwise(self, p: Production) -> None:
        """otherwise : OTHERWISE
        | ELSE"""
        self.extension(at(p), "'else' or 'otherwise' in a case")

    def p_case_arm(self, p: Production) -> None:
        "case_arm : case_constants ':' statement"
        p[0] = nodes.CaseArm(p[1][0].at, p[1], p[3])

    def p_while(self, p: Production) -> None:
        "unlabelled : WHILE expression DO statement"
        p[0] = nodes.While(at(p), p[2], p[4])

    def p_repeat(self, p: Production) -> None:
        "unlabelled : REPEAT statements UNTIL expression"
        p[0] = nodes.Repeat(at(p), sequence(p, 1), p[4])

    def p_for(self, p: Production) -> None:
        """unlabelled : FOR access BECOMES expression TO expression DO statement
        | FOR access BECOMES expression DOWNTO expression DO statement"""
        p[0] = nodes.For(at(p), p[2], p[4], 1 if p[5].lower() == "to" else -1, p[6], p[8])

    def p_with(self, p: Production) -> None:
        "unlabelled : WITH accesses DO statement"
        p[0] = nodes.With(at(p), p[2], p[4])
