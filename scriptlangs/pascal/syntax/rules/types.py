"""Types, and the constants that stand in them."""

from scriptlangs.core.syntax.parsing import Production, at, span_of, spanning
from scriptlangs.pascal.syntax import nodes
from scriptlangs.pascal.syntax.rules.common import Rules


class TypeRules(Rules):
    # A bound is an expression without relations, so that `1..9 = 5` ends before the `=`. An
    # enumeration and `string(9)` look like bounds too, until no `..` follows.

    def p_bound_in_parentheses(self, p: Production) -> None:
        "bound : '(' enumerators ')'"
        items = p[2]
        p[0] = nodes.Tuple(at(p), items) if items[1:] else nodes.Parenthesized(at(p), items[0])

    def p_enumerator(self, p: Production) -> None:
        """enumerator : bound '=' bound
        | bound BECOMES bound"""
        p[0] = nodes.Binary(at(p, 2), "=", p[1], p[3])

    def p_bound_call(self, p: Production) -> None:
        "bound : NAME '(' bound ')'"
        p[0] = nodes.Call(at(p), spanning(nodes.Name(at(p), p[1]), p, 1, 1), [p[3]])

    def p_lone_bound(self, p: Production) -> None:
        "type : bound"
        match bound := p[1]:
            case nodes.Name():
                p[0] = bound
            case nodes.Select(base=nodes.Name() as unit):
                p[0] = nodes.QualifiedType(bound.at, unit, bound.member)
            case nodes.Tuple():
                p[0] = self._enumeration(bound, bound.items)
            case nodes.Parenthesized():
                p[0] = self._enumeration(bound, [bound.inner])
            case nodes.Call(callee=nodes.Name(name=word)):
                p[0] = self._sized_string(p, word, bound.arguments[0])
            case _:
                self.fault(bound, "a type is needed here", "give both bounds, as in [1..10]")
                p[0] = nodes.Subrange(bound.at, bound, bound)

    def _enumeration(
        self, whole: nodes.Expression, items: list[nodes.Expression]
    ) -> nodes.Enumeration:
        names, values = [], list[nodes.Expression | None]()
        for item in items:
            name, value = item, None
            if isinstance(item, nodes.Binary) and item.operator == "=":
                self.turbo_only(item.at, "enumerations with chosen values")
                name, value = item.left, item.right
            if not isinstance(name, nodes.Name):
                self.fault(name, "an enumeration is a list of names")
                name = nodes.Name(name.at, "")
            names.append(name)
            values.append(value)
        return nodes.Enumeration(whole.at, names, values)

    def p_subrange(self, p: Production) -> None:
        "type : bound DOTS bound"
        p[0] = nodes.Subrange(at(p), p[1], p[3])

    def p_pointer(self, p: Production) -> None:
        "type : '^' name"
        p[0] = nodes.PointerTo(at(p), p[2])

    def p_sized_string(self, p: Production) -> None:
        "type : NAME '[' bound ']'"
        p[0] = self._sized_string(p, p[1], p[3])

    def _sized_string(
        self, p: Production, word: str, length: nodes.Expression
    ) -> nodes.SizedString:
        if word.lower() in ("class", "object"):
            self.refuse(at(p), "classes or objects of your own")
        elif word.lower() in ("string", "cstring"):
            self.extension(at(p), "strings of varying length")
        else:
            self.fault(span_of(p), f"only string and cstring take a length, not '{word}'")
        return nodes.SizedString(at(p), word.lower(), length)

    def p_procedure_type(self, p: Production) -> None:
        """type : PROCEDURE parameters
        | FUNCTION parameters ':' type"""
        self.turbo_only(at(p), "procedural types")
        name = nodes.Name(at(p), "")
        name.span = at(p), at(p)
        heading = nodes.Heading(at(p), len(p) == 5, name, p[2], p[4] if len(p) == 5 else None)
        p[0] = nodes.ProcedureType(at(p), spanning(heading, p))

    def p_exception_type(self, p: Production) -> None:
        "type : CLASS"
        word, offset = p[1]
        parent = nodes.Name(offset, word)
        parent.span = offset, offset + len(word)
        p[0] = nodes.ExceptionType(at(p), parent)

    def p_packed(self, p: Production) -> None:
        "type : PACKED structured"
        p[0] = spanning(p[2], p)
        p[0].packed = True

    def p_array(self, p: Production) -> None:
        "structured : ARRAY '[' types ']' OF type"
        p[0] = nodes.ArrayOf(at(p), p[3], p[6])

    def p_dynamic_array(self, p: Production) -> None:
        """structured : ARRAY OF type
        | ARRAY OF CONST"""
        self.turbo_only(at(p, 2), "dynamic arrays")
        p[0] = nodes.DynamicArrayOf(at(p), None if isinstance(p[3], str) else p[3])

    def p_set_of(self, p: Production) -> None:
        "structured : SET OF type"
        p[0] = nodes.SetOf(at(p), p[3])

    def p_file_of(self, p: Production) -> None:
        """structured : FILE OF type
        | FILE"""
        if len(p) == 2:
            self.turbo_only(at(p), "untyped files")
        p[0] = nodes.FileOf(at(p), p[3] if len(p) == 4 else None)

    def p_list_of(self, p: Production) -> None:
        "structured : NAME OF type"
        # `list` is not reserved, since so many programs use it as a name.
        if p[1].lower() == "list":
            self.extension(at(p), "lists")
        else:
            self.fault(span_of(p), f"expected 'file', 'list' or 'set', found '{p[1]}'")
        p[0] = nodes.ListOf(at(p), p[3])

    def p_record(self, p: Production) -> None:
        "structured : RECORD fields END"
        p[0] = nodes.RecordOf(at(p), p[2])

    def p_no_fields(self, p: Production) -> None:
        """fields :
        | ';'"""
        if len(p) > 1:
            self.extension(at(p), "';' in an empty list of fields")
        p[0] = nodes.Fields(at(p) if len(p) > 1 else 0, [], None)

    def p_fields(self, p: Production) -> None:
        """fields : field_groups semicolon
        | field_groups ';' variants"""
        p[0] = nodes.Fields(p[1][0].at, p[1], p[3] if len(p) == 4 else None)

    def p_only_variants(self, p: Production) -> None:
        "fields : variants"
        p[0] = nodes.Fields(at(p), [], p[1])

    def p_variants(self, p: Production) -> None:
        """variants : CASE tag_type OF variant_body
        | CASE name ':' tag_type OF variant_body"""
        tag = p[2] if len(p) == 7 else None
        p[0] = nodes.Variants(at(p), tag, p[len(p) - 3], p[len(p) - 1])

    def p_tag_type(self, p: Production) -> None:
        """tag_type : name
        | bound DOTS bound
        | '(' enumerators ')'"""
        if len(p) == 2:
            p[0] = p[1]
            return
        self.turbo_only(at(p), "tags whose type has no name")
        if isinstance(p[2], list):
            p[0] = self._enumeration(nodes.Expression(at(p)), p[2])
        else:
            p[0] = nodes.Subrange(at(p), p[1], p[3])

    def p_variant_body(self, p: Production) -> None:
        """variant_body : variant_list semicolon
        | variant_list semicolon last_variant"""
        p[0] = p[1] + p[3] if len(p) == 4 else p[1]

    def p_only_last_variant(self, p: Production) -> None:
        "variant_body : last_variant"
        p[0] = p[1]

    def p_variant(self, p: Production) -> None:
        "variant : case_constants ':' '(' fields ')'"
        p[0] = nodes.Variant(p[1][0].at, p[1], p[4])

    def p_last_variant(self, p: Production) -> None:
        "last_variant : otherwise '(' fields ')' semicolon"
        p[0] = [spanning(nodes.Variant(at(p), [], p[3]), p, 1, 4)]
