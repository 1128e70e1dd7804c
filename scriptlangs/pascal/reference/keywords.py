"""The descriptions of Pascal's reserved words, and of the words that count only in their place."""

from scriptlangs.core.syntax.reference import keywords
from scriptlangs.pascal.syntax.lexer import MODIFIERS

# fmt: off
# ruff: noqa: E501
STANDARD = keywords([
    ("program", "program name(input, output);", "The heading of a program."),
    ("label", "label 1, 2;", "Declares the places that `goto` can reach."),
    ("const", "const name = value;", "Names constants."),
    ("type", "type name = definition;", "Names types."),
    ("var", "var a, b: type;", "Declares variables. Before a parameter, it passes the variable itself and not a copy."),
    ("procedure", "procedure name(a: type); begin ... end;", "Declares a routine without a result."),
    ("function", "function name(a: type): type; begin ... end;", "Declares a routine whose result is what it last assigns to its own name."),
    ("forward", "procedure name(a: type); forward;", "Declares a routine whose body comes later."),
    ("array of", "array[1..n] of type", "An element for each value of the index type."),
    ("record end", "record a: type; b: type end", "Named fields. A last part that starts with `case` has variants."),
    ("set of", "set of type", "Any selection of the values of an ordinal type, written as `[1, 3..5]`."),
    ("file of", "file of type", "A sequence of values that is read and written in order."),
    ("packed", "packed array[1..n] of char", "Marks a structured type as compact. A packed array of `char` from 1 holds a text of that length."),
    ("nil", "nil", "The pointer that points to nothing."),
    ("begin end", "begin a; b end", "Several statements as one."),
    ("if then else", "if c then a else b", "Runs `a` if `c` is true, and otherwise `b`. `else` is optional, and takes no `;` before it."),
    ("case of end", "case x of 1: a; 2, 3: b end", "Runs the statement that is labelled with the value of `x`."),
    ("while do", "while c do a", "Repeats `a` as long as `c` is true; perhaps never."),
    ("repeat until", "repeat a; b until c", "Repeats the statements until `c` is true; at least once."),
    ("for to do", "for i := first to last do a", "Runs `a` for each value from `first` up to `last`."),
    ("for downto do", "for i := first downto last do a", "Runs `a` for each value from `first` down to `last`."),
    ("with do", "with r do a", "Lets `a` name the fields of the record `r` by themselves."),
    ("goto", "goto 1", "Goes on at the statement that has this label."),
    ("not", "not a", "True if `a` is false. Except under `--iso`, it also turns over the bits of an integer."),
    ("and", "a and b", "True if both are. Except under `--iso`, it also gives the bits that are set in both of two integers."),
    ("or", "a or b", "True if either is. Except under `--iso`, it also gives the bits that are set in either of two integers."),
    ("div", "a div b", "The quotient of two integers, rounded toward zero."),
    ("mod", "a mod b", "The remainder of two integers. It is never negative, except in Turbo, where it has the sign of `a`."),
    ("in", "x in s", "Whether `x` is a member of the set `s`."),
])

# In Irie and in Turbo.
EXTENDED = keywords([
    ("otherwise else", "case x of 1: a; otherwise b end", "Runs `b` if no label has the value of `x`. `else` does the same."),
    ("xor", "a xor b", "True if exactly one is; of two integers, the bits that are set in exactly one."),
    ("shl", "a shl n", "`a` shifted left by `n` bits."),
    ("shr", "a shr n", "`a` shifted right by `n` bits. Irie keeps the sign, and Turbo shifts zeros in."),
])

IRIE = keywords([
    ("and_then", "a and_then b", "True if both are. Skips `b` if `a` is false."),
    ("or_else", "a or_else b", "True if either is. Skips `b` if `a` is true."),
    ("list", "list of type", "A sequence that grows and shrinks, counted from 1. `new` makes one, and assigning shares it."),
    ("external", "function name(a: type): type; external dll='library' name='symbol';", "Declares a routine of a shared library."),
])

TURBO = keywords([
    ("uses", "uses sysutils, math;", "Makes the names of these units visible. A later unit hides an earlier one."),
    ("unit", "unit name;", "The heading of a unit, which other files name in `uses`."),
    ("interface", "interface", "Starts the part of a unit that its users see."),
    ("implementation", "implementation", "Starts the part of a unit that has the bodies of its routines and its private names."),
    ("initialization", "initialization a; b", "The statements of a unit that run before the program."),
    ("finalization", "finalization a; b", "The statements of a unit that run after the program."),
    ("resourcestring", "resourcestring name = 'text';", "Names constant strings, as `const` does."),
    ("bitpacked", "bitpacked array[1..n] of type", "Is read as `packed`."),
    ("out", "procedure name(out a: type);", "A parameter that is a variable in which the routine leaves a result."),
    ("overload", "procedure name(a: type); overload;", "Lets routines with different parameters share a name."),
    (" ".join(each for each in MODIFIERS if each != "overload"), "procedure name; inline;", "Accepted after a heading; it changes nothing in what the routine does."),
    ("for in", "for x in items do a", "Runs `a` for each element of an array or a string, member of a set, or value of a type."),
    ("try except", "try a except b end", "Runs `b` if `a` raises an exception."),
    ("on", "except on e: EConvertError do a end", "Handles the exceptions of one class and its descendants."),
    ("try finally", "try a finally b end", "Runs `b` after `a`, however that ends."),
    ("raise", "raise Exception.Create('message')", "Raises an exception. Alone in a handler, it raises the same one again."),
    ("class", "type EMine = class(Exception);", "Declares a class of exceptions. There are no other classes."),
    ("is", "e is EConvertError", "Whether an exception is of this class or of a descendant."),
    ("as", "e as EInOutError", "The exception as one of this class; an error if it is not."),
])
# fmt: on
