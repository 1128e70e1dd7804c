"""The words of other languages, each with what PIL has in its place."""

import re

from scriptlangs.core.syntax.diagnostics import by_word, write_instead

# For these PIL has a built-in of another name.
OTHER_NAMES = by_word({
    "print println printf puts echo write console say": "writeln",
    "exit quit return die stop": "halt",
    "len length": "strlen",
    "substr substring copy mid": "strcopy",
    "pos index indexof find instr": "strpos",
    "upper uppercase upcase toupper": "strupper",
    "lower lowercase tolower": "strlower",
    "int val atoi parseint number": "strtoint",
    "str string tostring": "inttostr",
    "chr": "char",
    "rand randint rnd": "random",
    "delete": "strdel",
    "insert": "strins",
    "split": "strtoken",
})  # fmt: skip
# These open a construct whose further parts would each be an error too.
OPENERS = by_word({
    "procedure function def sub": "a script cannot define procedures or functions",
    "repeat loop": "the loops are 'while ... do' and 'for ... to ... do'",
    "case switch": "choose with 'if ... then ... else if ...'",
    "elif elsif elseif": write_instead("else if"),
})  # fmt: skip
CLOSERS = by_word({
    "endif fi endwhile wend endfor next done od": (
        "an 'if' or a loop governs one statement; 'begin ... end' makes one of several"
    ),
})  # fmt: skip
ADVICE = OPENERS | CLOSERS | by_word({
    "program uses import": "a script has no heading; begin with its first statement",
    "int integer string let const set dim local": (
        "a variable needs no declaration: write n := 1 or $s := 'text'"
    ),
    "read readln input": "a script gets its input from the parameters $1, $2 and so on",
    "break continue goto": "a loop ends only by its condition; 'halt' ends the script",
    "until": OPENERS["repeat"],
    "downto": "a for loop only counts up; use while",
    "step by": "a for loop counts in ones; use while",
    "in foreach": "a for loop counts, as in: for i := 1 to 10 do",
    "div": "/ divides whole numbers",
    "inc dec": "assign the new value, as in n := n + 1",
    "true false": "PIL has no true and false; write 1 and 0",
})  # fmt: skip
# Ordinary variables, which a script that never sets them took for something else.
MISTAKEN_FOR_BUILT_IN = {
    "true": ADVICE["true"],
    "false": ADVICE["false"],
    "$snick": "only an alias has $snick; in a script, write snick($audience, 1)",
}


def indent_at(text: str, offset: int) -> int:
    """The indentation of the line that holds `offset`."""
    line = text[text.rfind("\n", 0, offset) + 1 : offset + 1].expandtabs()
    return len(line) - len(line.lstrip(" "))


def holds_code(text: str) -> bool:
    """Whether `text` opens with braces around what looks like statements."""
    return bool(re.match(r"\s*\{(\s*\w+\(|[^}]*(:=|;\s*\}))", text))
