"""Declarations and types."""

from scriptlangs.core.syntax.parsing import Production, at, span_of, spanning
from scriptlangs.pascal.syntax import nodes
from scriptlangs.pascal.syntax.rules.common import Rules

_DIRECTIVE_HINT = "an external routine is declared as: external dll='libm.so.6' name='cos';"


class DeclarationRules(Rules):
    def p_no_declarations(self, p: Production) -> None:
        "declarations :"
        p[0] = []

    def p_block(self, p: Production) -> None:
        "block : declarations compound"
        p[0] = nodes.Block(at(p, 2), p[1], p[2])

    def p_program_heading(self, p: Production) -> None:
        """declaration : PROGRAM NAME ';'
        | PROGRAM NAME '(' names ')' ';'"""
        p[0] = nodes.ProgramHeading(at(p), p[2], p[4] if len(p) == 7 else [])

    def p_section(self, p: Production) -> None:
        """declaration : LABEL labels ';'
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
        p[0] = nodes.Variables(p[1][0].at, p[1], p[3], False)

    def p_routine(self, p: Production) -> None:
        "declaration : heading ';' block ';'"
        p[0] = nodes.RoutineDeclaration(at(p), p[1], p[3])

    def p_directive(self, p: Production) -> None:
        "declaration : heading ';' NAME settings ';'"
        word, settings, body = p[3].lower(), p[4], None
        if word == "external":
            self.extension(at(p, 3), "external routines")
            known = {"dll": bytes, "name": bytes, "stdcall": bool, "cdecl": bool}
            if "dll" not in settings or any(
                type(value) is not known.get(key) for key, value in settings.items()
            ):
                self.report.error(at(p, 3), "this directive is not well formed", _DIRECTIVE_HINT)
            library = settings.get("dll", b"")
            body = spanning(nodes.External(at(p, 3), library, settings.get("name")), p, 3, 4)
        elif word != "forward" or settings:
            from scriptlangs.pascal.syntax.other_dialects import ROUTINE_DIRECTIVES, lacks

            message = f"expected 'begin' or 'forward', found '{p[3]}'"
            if word in ROUTINE_DIRECTIVES:
                message = lacks(f"'{word}' routines")
            self.report.error(at(p, 3), message, ROUTINE_DIRECTIVES.get(word))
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
        p[0].by_reference = True

    def p_enumeration(self, p: Production) -> None:
        "type : '(' names ')'"
        p[0] = nodes.Enumeration(at(p), p[2])

    def p_subrange(self, p: Production) -> None:
        "type : constant DOTS constant"
        p[0] = nodes.Subrange(at(p), p[1], p[3])

    def p_pointer(self, p: Production) -> None:
        "type : '^' name"
        p[0] = nodes.PointerTo(at(p), p[2])

    def p_sized_string(self, p: Production) -> None:
        """type : NAME '[' constant ']'
        | NAME '(' constant ')'"""
        word = p[1].lower()
        if word in ("class", "object"):
            from scriptlangs.pascal.syntax.other_dialects import CLASSES, lacks

            self.report.error(at(p), lacks(CLASSES[0]), CLASSES[1])
            self.report.doubt_from(at(p))
        elif word in ("string", "cstring"):
            self.extension(at(p), "strings of varying length")
        else:
            self.report.error(at(p), f"only string and cstring take a length, not '{p[1]}'")
            self.report.doubt(span_of(p))
        p[0] = nodes.SizedString(at(p), word, p[3])

    def p_packed(self, p: Production) -> None:
        "type : PACKED structured"
        p[0] = spanning(p[2], p)
        p[0].packed = True

    def p_array(self, p: Production) -> None:
        "structured : ARRAY '[' types ']' OF type"
        p[0] = nodes.ArrayOf(at(p), p[3], p[6])

    def p_set_of(self, p: Production) -> None:
        "structured : SET OF type"
        p[0] = nodes.SetOf(at(p), p[3])

    def p_file_of(self, p: Production) -> None:
        "structured : FILE OF type"
        p[0] = nodes.FileOf(at(p), p[3])

    def p_list_of(self, p: Production) -> None:
        "structured : NAME OF type"
        # `list` is not reserved, since so many programs use it as a name.
        if p[1].lower() == "list":
            self.extension(at(p), "lists")
        else:
            self.report.error(at(p), f"expected 'file', 'list' or 'set', found '{p[1]}'")
            self.report.doubt(span_of(p))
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
        """variants : CASE name OF variant_body
        | CASE name ':' name OF variant_body"""
        tag = p[2] if len(p) == 7 else None
        p[0] = nodes.Variants(at(p), tag, p[len(p) - 3], p[len(p) - 1])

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
