"""Words of other languages, and what PikaScript has instead. Imported only for a message."""

from scriptlangs.core.syntax.diagnostics import by_word, fix, write_instead

DECLARERS = "var let const local my int float double string bool char auto"
KEYWORDS = by_word(
    {
        "while do until": "there is no '<word>'; write for (; condition; ) ...",
        "return": "there is no 'return'; a function gives its last expression",
        "break": "there is no 'break'; let the loop's condition end it",
        "continue": "there is no 'continue'; put the rest of the loop's body under an 'if'",
        DECLARERS: ("a variable needs no declaration; leave out '<word>'"),
        "global": "there is no 'global'; write a global variable as ::name",
        "def func fn sub proc": "a function is written name = function { args(@a, @b); ... }",
        "lambda": "a lambda is written >$0 + 1",
        "elif elsif elseif": write_instead("else if"),
        "then fi endif begin end done": (
            "there is no '<word>'; braces group statements: if (a) { ... }"
        ),
        "switch case": "there is no 'switch'; write if (...) ... else if (...) ...",
        "try catch except finally": "write error = try(>{ ... }); it gives the message, or void",
        "raise throw": "write throw('message')",
        "import require using": "the library needs no import; include('name.pika') runs a file",
        "class new": "an object is made by a function: construct(@object, function { ... })",
        "and": fix("write '&&' for 'and'", "&&"),
        "or": fix("write '||' for 'or'", "||"),
        "not": fix("write '!' for 'not'", "!"),
        "mod": fix("write '%' for 'mod'", "%"),
        "div": fix("write '\\' for 'div'", "\\"),
        "echo puts println writeln printf console.log alert": fix(
            "write print('text ' # value)", "print"
        ),
    }
)
NAMES = KEYWORDS | by_word(
    {
        "True TRUE": write_instead("true"),
        "False FALSE": write_instead("false"),
        "null NULL nil None undefined": fix("the empty value is 'void'", "void"),
        "len strlen size": fix("write length(text); an array's count is array.n", "length"),
        "str String toString int Number parseInt parseFloat float atoi": (
            "a number and its text are one value, so nothing needs converting; trunc(x) cuts"
            " off decimals"
        ),
        "substr substring slice mid": "a substring is written text{offset:count}",
        "split": "write tokenize(text, >append(@parts, $0), ',')",
        "push": "write append(@array, value)",
        "strip": fix("write trim(text)", "trim"),
        "indexOf": fix("write search(text, part)", "search"),
        "toUpperCase toupper": fix("write upper(text)", "upper"),
        "toLowerCase tolower": fix("write lower(text)", "lower"),
        "ord": fix("write ordinal(character)", "ordinal"),
        "range": "count with for (i = 0; i < n; ++i)",
        "exit quit": "there is no '<word>'; a script runs to its end, and exitCode is its status",
        "Math math": "the library's functions have no prefix: sqrt(x), PI",
    }
)
