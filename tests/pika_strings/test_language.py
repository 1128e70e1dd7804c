"""The language. The results are those of PikaCmd 0.97, except where a test says otherwise."""

import pytest

from scriptlangs import pika_strings
from tests.pika_strings.rows import each_row, outcome

OPERATORS = r"""
1 + 2 * 3 - 4 / 8 --> 6.5
-7 \ 2 # ' ' # -7 % 2 # ' ' # 7.5 % 2 --> -3 -1 1.5
1 \ 0 --> ! Division by zero
1 / 0 # -1 / 0 # 0 / 0 # 1 % 0 --> +infinity-infinity00
1.5 \ 1 --> ! Invalid integer: '1.5'
'007' \ 1 --> 7
'007' + 1 --> ! Invalid number: '007'
'a' + 'b' --> ! Invalid number: 'b'
~0 # ' ' # (-1 & 255) # ' ' # (1 << 40) --> 18446744073709551615 255 1099511627776
(1 << 40) + 0 --> 1.099511627776e+12
0xFFFFFFFFFF --> 1099511627775
1.50 # ' ' # 1e3 # ' ' # 0.00002 # ' ' # 0.000002 --> 1.5 1000 0.00002 2e-6
1.0000001 - 1 --> 1.0000000005839e-7
x = 9999999999; ++x --> 10000000000
x = 9999999999; x++; x --> 1e+10
x = '05'; x++ # x --> 056
x = 1.5; ++x --> ! Invalid integer: '1.5'
x = 6; x \= 4; x <<= 3; x |= 1; x #= 0; x -= 0.5 --> 89.5
-5{0} # - 5 --> --5
1 == '1.0' && 1 !== '1.0' && 'a' != 'A' && 2 < '10' && 2 < '' --> true
1 && true --> ! Invalid boolean: '1'
false && missing || true --> true
1 + 1 = 2 --> ! Invalid lvalue
1{} --> ! Syntax error
a . /* between */ b = 2; a['b'] --> 2
<print> # true # void # 'it''s' # "\x41" --> <print>trueit'sA
"""

CONTROL = r"""
1 + if (false) 1 else 2 + 3 --> 6
if (true) if (false) 1 else 2 --> 2
7; if (false) 1 --> 7
7; (if (false) 1) + 1 --> 8
7; 'a' # (if (false) 1) --> a
x = 1; x; if ({ x = 2; false }) 3 --> 2
7; {}; ; --> 7
7; for (i = 0; i < 3; ++i) --> 7
x = for (i = 0; i < 3; ++i) i --> 3
for (go = true; ; go = n < 3) n = if (exists(@n)) n + 1 else 1 --> 3
for (;;) 1 --> ! Invalid boolean: ''
missing; 1 --> 1
1; missing --> ! Undefined: 'missing'
a = 1; a + a++ --> 3
a = 1; (a + 0) + a++ --> 2
a = 'xy'; a{{ a = 'pq'; 1 }} --> q
a = 1; { a } = 2; @if (true) a else b --> ::a
f = >1; f(f = >2) --> 2
s = 0; for (i = 0; i < 3; ++i) { ::s += 1; s *= 2 }; s --> 14
s = 0; r = @s; for (i = 0; i < 3; ++i) { [r] += 1; s *= 2 }; s --> 14
s = 0; for (i = 0; i < 3; ++i) t = for (j = 0; j < 2; ++j) ++s; s + j --> 8
s = 1; for (i = 0; i < 3; ++i) { s #= 0; s += 1 }; s --> 1111
g = 5; function { for (i = 0; i < 2; ++i) g = g + 1; g }() # g --> 75
g = 5; function { for (i = 0; i < 2; ++i) g += 1 }() --> ! Undefined: 'g'
for (i = -3; i < -2; ++i) i % 2 # i \ 2 # i * 4000000000 --> -1-1-1.2e+10
"""

FUNCTIONS = r"""
function  { 1 /* kept */ } --> { 1 /* kept */ }
(> /* dropped */ 1 + 2 ) # '|' --> >::1 + 2 |
'{ $0 + 1 }'(2) # '>::$0 * 2'(2) # '>x = 9'() # exists(@x) --> 349false
f = function { $n }; f() # f(,) # f(1, , 3) --> 023
function { $1 }(1) --> ! Undefined: '$1'
function { $[10] # $11 }(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 'a', 'b') --> ab
o.f = function { $callee }; r = @o; o.f() # ' ' # [r]['f']() --> o.f ::o.f
function { exists(@$callee) }() --> false
function { v = 1; function { ^v = 2; ^^$w = 3 }(); v }() # $w --> 23
function { v = 1; function { v = 2; (>^v)() }() }() --> 1
function { l = >v; v = 1; function { v = 2; $0() }(l) }() --> 1
try(function { >1 }()){:20} --> Frame does not exist
^^^^^^^^x --> ! Frame does not exist
[':x'] --> ! Invalid identifier: ':x'
::missing --> ! Undefined: '::missing'
::['a b'] = 1; ['::a b'] # @::[2][3] --> 1::2.3
5() --> ! Illegal call on: '5'
<nothing>() --> ! Unknown native function: '<nothing>'
f = function { if ($0 == 0) 0 else 1 + f($0 - 1) }; f(2000) --> 2000
"""

SYNTAX = r"""
1 + --> ! Syntax error
1 2 --> ! Syntax error
007 --> ! Syntax error
(1 --> ! Missing ')'
[1 --> ! Missing ']'
{1 --> ! Missing '}'
{1 2} --> ! Syntax error (missing ';')?
f(1 2) --> ! Expected ',' or ')'
s{1 2} --> ! Expected '}' or ':'
if 1 --> ! Expected '('
for (1) --> ! Missing ';'
function 1 --> ! Expected '{'
if (true) 1; else 2 --> ! Unexpected 'else' (preceded by ';'?)
1 /* --> ! Missing '*/'
'a --> ! Unterminated string
"\q" --> ! Invalid escape character
0x --> ! Invalid hexadecimal number
"""


@each_row(OPERATORS + CONTROL.lstrip() + FUNCTIONS.lstrip() + SYNTAX.lstrip())
def test_expression(code, expected):
    assert outcome(code) == expected


@each_row("-0x10 --> -16\ninfinity > 1e300 --> true")
def test_where_the_documentation_overrules_pikacmd(code, expected):
    assert outcome(code) == expected


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("1" + " + 1" * 1000, "1001"),
        ("if (false) 1 else " * 500 + "2", "2"),
        ("for (i = 0; i < 1; ++i) " * 40 + "3", "3"),
        ("x = for (i = 0; i < 1; ++i) " * 40 + "3", "3"),
        ("1 + {" * 300 + "1" + "}" * 300, "301"),
        (">" * 20_000 + "1", "! the script is nested more than 10,000 levels deep"),
        ("function { f = >try(f); f() }()", "! calls are nested too deeply"),
        ("function { n = 0; f = >if (++n < 100000) f() else n; f() }()", "100000"),
    ],
    ids=range(8),
)
def test_depth(code, expected):
    assert outcome(code) == expected


def test_appending_does_not_copy_the_text():
    code = "s = ''; for (i = 0; i < 250000; ++i) s #= piece; length(s)"
    assert pika_strings.evaluate(code, variables={"piece": "x" * 40}) == "10000000"


def test_evaluated_text_keeps_its_carriage_returns():
    assert pika_strings.evaluate("'a\r\nb'") == "a\r\nb"
