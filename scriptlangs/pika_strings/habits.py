"""Words of other languages, and what PikaScript has instead. Imported only for a message."""

from scriptlangs.core.syntax.diagnostics import by_word

KEYWORDS = by_word(
    {
        "while do until": "there is no '<word>'; write for (; condition; ) ...",
        "return": "there is no 'return'; a function gives its last expression",
        "break": "there is no 'break'; let the loop's condition end it",
        "continue": "there is no 'continue'; put the rest of the loop's body under an 'if'",
        "var let const local my int float double string bool char auto": (
            "a variable needs no declaration; leave out '<word>'"
        ),
        "global": "there is no 'global'; write a global variable as ::name",
        "def func fn sub proc": "a function is written name = function { args(@a, @b); ... }",
        "lambda": "a lambda is written >$0 + 1",
        "elif elsif elseif": "write 'else if'",
        "then fi endif begin end done": (
            "there is no '<word>'; braces group statements: if (a) { ... }"
        ),
        "switch case": "there is no 'switch'; write if (...) ... else if (...) ...",
        "try catch except finally": "write error = try(>{ ... }); it gives the message, or void",
        "raise throw": "write throw('message')",
        "import require using": "the library needs no import; include('name.pika') runs a file",
        "class new": "an object is made by a function: construct(@object, function { ... })",
        "and": "write '&&' for 'and'",
        "or": "write '||' for 'or'",
        "not": "write '!' for 'not'",
        "mod": "write '%' for 'mod'",
        "div": "write '\\' for 'div'",
        "echo puts println writeln printf console.log alert": "write print('text ' # value)",
    }
)
NAMES = KEYWORDS | by_word(
    {
        "True TRUE": "write 'true'",
        "False FALSE": "write 'false'",
        "null NULL nil None undefined": "the empty value is 'void'",
        "len strlen size": "write length(text); an array's count is array.n",
        "str String toString int Number parseInt parseFloat float atoi": (
            "a number and its text are one value, so nothing needs converting; trunc(x) cuts"
            " off decimals"
        ),
        "substr substring slice mid": "a substring is written text{offset:count}",
        "split": "write tokenize(text, >append(@parts, $0), ',')",
        "push": "write append(@array, value)",
        "strip": "write trim(text)",
        "indexOf": "write search(text, part)",
        "toUpperCase toupper": "write upper(text)",
        "toLowerCase tolower": "write lower(text)",
        "ord": "write ordinal(character)",
        "range": "count with for (i = 0; i < n; ++i)",
        "exit quit": "there is no '<word>'; a script runs to its end, and exitCode is its status",
        "Math math": "the library's functions have no prefix: sqrt(x), PI",
    }
)
