"""How long the language server takes from an edit of 2,000 lines to their diagnostics."""

import json
import subprocess
import time
from statistics import median
from typing import Any, NamedTuple

from benchmarks.harness import RUN

LINES = 2000
GOAL = 0.3
ROUNDS = 7
KEYSTROKE = 0.1  # seconds from an answer to the next edit


class Sample(NamedTuple):
    """`piece` is repeated, with its number for each `N`. The edits come in the middle."""

    piece: str
    edits: tuple[str, ...]  # one that is right, one with an unknown name, one that does not parse
    head: str = ""
    tail: str = ""


_PASCAL = Sample(
    """function scoreN(limit: integer; var best: real): integer;
var i, total: integer;
begin
  total := 0;
  for i := 1 to limit do
    if (i mod 3 = 0) and (total < 1000) then total := total + i * N
    else best := (best + sqrt(i)) / 2;
  writeln('score N is ', total:6);
  scoreN := total
end;
""",
    ("const more = 1;", "var more: integr;", "var more integer;"),
    "program large;\n",
    "begin\nend.\n",
)
SAMPLES = {
    "gsc": Sample(
        """func #scoreN($text, #limit) {
    set #total, #length($text) * N;
    while (#total > #limit) {
        set #total, #total - 7;
    }
    if ($text ~ /error N: (\\w+)/) { print $upper($text) + " in part N"; }
    add #seen[$text], 1;
    return #total;
}

""",
        ("print 1;", "print $uper(1);", "print (1 + ;"),
        tail="line { print #score1(@line, 50); }\n",
    ),
    "pil": Sample(
        """totalN := 0;
$textN := strupper('row N');
for i := 1 to 10 do
begin
  if (i mod 3 = 0) and (totalN < 1000) then
    totalN := totalN + i * strlen($textN)
  else
    $textN := $textN + inttostr(i);
end;
writeln($textN, totalN);
""",
        ("writeln(1);", "writlen(1);", "writeln(1 +);"),
    ),
    "stril": Sample(
        "# Part N\nd|a<row N,d|n<\\1\nm|a<row,w<found |a\\a\n+|n<\\2,,a|a|n,,w|a\nq|n<\\3,,w|a\n",
        ("w<more", "write<more", "d|"),
    ),
    "pika": Sample(
        """scoreN = function {
    args(@text, @limit);
    total = length(text) * N;
    for (i = 0; i < limit; ++i) {
        if (i % 3 == 0 && total < 1000) total += i else text #= upper('x');
    };
    total
};
results[N] = scoreN('row N', 10);
print('score N is ' # results[N]);
""",
        ("print(1);", "prnt(1);", "print(1 +);"),
    ),
    "pascal": _PASCAL,
}
# Such a program is read as Irie first, and again as Turbo.
_LATE_TURBO = _PASCAL._replace(tail="var last: longint;\nbegin\n  last := paramcount\nend.\n")


def measure(language: str) -> None:
    _measure("edit, 2,000 lines", language, SAMPLES[language])
    if language == "pascal":
        _measure("the same, Turbo", language, _LATE_TURBO)


def _measure(job: str, language: str, sample: Sample) -> None:
    count = LINES // sample.piece.count("\n")
    pieces = [sample.piece.replace("N", str(number)) for number in range(count)]
    above = sample.head + "".join(pieces[: count // 2])
    text = f"{above}\n{''.join(pieces[count // 2 :])}{sample.tail}"
    line, uri = above.count("\n"), "untitled:large"
    where = {"start": {"line": line, "character": 0}, "end": {"line": line, "character": 999}}
    seconds: list[list[float]] = [[] for _ in sample.edits]
    with subprocess.Popen([RUN[0], "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        _exchange(server, "initialize", {"capabilities": {}}, id=1)
        opened = {"uri": uri, "languageId": language, "version": 0, "text": text}
        _exchange(server, "textDocument/didOpen", {"textDocument": opened})
        for step in range(ROUNDS * len(sample.edits)):
            kind = step % len(sample.edits)
            change = {
                "textDocument": {"uri": uri, "version": step + 1},
                "contentChanges": [{"range": where, "text": sample.edits[kind]}],
            }
            time.sleep(KEYSTROKE)
            started = time.perf_counter()
            published = _exchange(server, "textDocument/didChange", change)["params"]
            seconds[kind].append(time.perf_counter() - started)
            if published["version"] != step + 1 or bool(published["diagnostics"]) != bool(kind):
                raise SystemExit(f"{job}: wrong diagnostics: {published!s:.500}")
    slowest = max(map(median, seconds))
    verdict = "within" if slowest <= GOAL else "OVER"
    print(f"{job:<22}{slowest:7.3f} s  to diagnostics, {verdict} the goal of {GOAL} s", flush=True)


def _exchange(server: subprocess.Popen[bytes], method: str, params: object, **more: int) -> Any:
    """Send a message, and read the next one that comes."""
    assert server.stdin and server.stdout
    body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
    server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    server.stdin.flush()
    headers = dict(each.split(b":") for each in iter(server.stdout.readline, b"\r\n"))
    return json.loads(server.stdout.read(int(headers[b"Content-Length"])))
