"""The natives and the standard library, called from scripts."""

from scriptlangs import pika_strings
from tests.pika_strings.rows import each_row, outcome

SHOW = "show = function { s = ''; foreach($0, >s #= ' ' # $1 # '=' # $2); s{1:} };"

AS_IN_PIKACMD = r"""
length() --> ! Undefined: '$0'
find('a', ) --> ! Undefined: '$1'
trim('a', 1, 2, 3) --> ! Too many arguments
chop('abc', '1.0') # repeat('x', -1) --> ab
'<' # chop('abc', 1e10) # right('abc', 1e10) # '>' --> <abc>
repeat('ab', 1.5) # repeat('', 0.3) --> aba
repeat('ab', 1.25) --> ! Invalid integer: '2.5'
resetQueue(@q); pushBack(@q, 'b'); pushFront(@q, 'a'); s = ''; iterate(@q, >s #= $1 # $2); s
    --> -1a0b
s = ''; iterate(compose(@a, 'x', , 'z'), >s #= $n) # ' ' # s --> 3 323
function { a = 5; vargs(@a, @b, , @c) # a }(, 2) --> 35
sort(@a, 1) --> ! Too many arguments
r = function { @x }(); try(>[r]){:20} --> Frame does not exist
try(function { ::r = @x; throw('out') }) # try(>[r] = 1){:20} --> outFrame does not exist
right('abc', 1.5) --> ! Invalid integer: '1.5'
replace('aXb', 'x', '-', >search(lower($0), $1), , >$1 # $0 # $1) --> a-X-b
function { v = 2; bake('{v}{$0}<v>') # bake('<(v)>', '<(', ')>') }('z') --> 2z<v>2
bake('{ ''}'' }{ /* } */ }{{ 1; 2 }}') --> }2
bake('{1;2}') --> ! Missing '}'
wildmatch('a', '{a}', @x, @y) --> ! Queue underrun
resetQueue(@q); wildfind('abcd', '{c}{?}', 0, 9, @q) # ' ' # show(@q)
    --> 2 -1=1 -2=3 -3=1 -4=2 m=-4 n=0
function { args(@a, @b); a # b }(1, 2) --> 12
function { args(@a) }() --> ! Too few arguments
function { vargs(@a, , @b, @c); defaults(@b, 'B', @c, 'C'); a # b # c }(1, , 3) --> 1B3
function { vargs(@a, , @b) }(1, 2, 3) --> ! Too many arguments
v = ''; '<' # coalesce(@nothing, '', @v, 'late') # '>' --> <>
a = 1; b = 2; swap(@a, @b); a # b --> 21
max(9, 10, 2) # min('b', 'a', 3) # compare('b', 'a') # compare(1, '1.0') --> 10310
classify(-1) # classify('1.') # classify(@x) # classify(trim) # classify(find)
    --> numberstringreferencefunctionnative
toSource('') # toSource('a') # toSource(@::a.b) # toSource(function {}) --> void'a'@::a.bfunction {}
a = 1; a['b c'] = "\n"; s = sourceFor(@a); prune(@a); evaluate(s, @::); a # ordinal(a['b c'])
    --> 110
function { evaluate('x = 1'); evaluate('y = 2', @$); exists(@x) # y }() --> false2
parse('a + 1 ) b', false) # parse('if (a) b else c else d', false) # parse('', false) --> 6160
parse('12+3', true) # parse('x', true) # parse('function {} x', true) # parse('true  x', true)
    --> 20116
compose(@v, 1, 5, 3); invoke('max', , @v) # invoke('n', >$callee # $n # $0, @v, 1) --> 5n25
compose(@v); invoke('max', , @v, 1) --> ! Too few array elements
x = 1; delete(@x) # delete(@x) # exists(@x) --> truefalsefalse
show(compose(@a, 'x', , 'z')) --> 0=x 2=z n=3
compose(@a, 1, 2, 3); decompose(@a, @x, , @z); x # z --> 13
compose(@a, 1, 2, 3); show(copy(@a, 0, 3, @a, 1)) --> 0=1 1=1 2=2 3=3 n=4
show(fill(@a, 1, 2, 'x')) --> 1=x 2=x n=3
show(inject(compose(@a, 1, 2, 3), 1, 2, compose(@b, 'x', 'y'), 1)) --> 0=x 1=2 2=3 3=y n=4
insert(compose(@a, 1), 2, 'x') --> ! Insertion index out of bounds
show(remove(compose(@a, 1, 2, 3), -1, 2)) --> 0=2 1=3 n=2
equal(compose(@a, 1, 'x'), compose(@b, '1.0', 'x')) # equal(@a, compose(@c, 1)) --> truefalse
compose(@a, 3, 1, 2, 1, 5); qsort(0, 5, >a[$1] - a[$0], >swap(@a[$0], @a[$1])); show(@a)
    --> 0=5 1=3 2=2 3=1 4=1 n=5
a = 0; a.x.y = 1; ab = 2; clone(@a, @c); prune(@a) # c # show(@c) # ab --> 20x.y=12
set(@s, 'b'); show(@s); map(@s, 'a', 1, 'c', 2); delete(@s.b); s.d = 3; show(@s) --> a=1 c=2 d=3
ascend(@::a.b.c) # ascend(@::a) # undotify('1.5%') # redotify('%2e%25') --> ::a.b1%2e5%25.%
resetQueue(@q); pushFront(pushBack(@q, 1), 2); queueSize(@q) # popBack(@q) # popFront(@q) # show(@q)
    --> 212m=0 n=0
resetQueue(@q); popFront(@q) --> ! Queue underrun
o.old = 1; show(construct(@o, function { [this()].by = method() # $0 }, 7)) --> by=construct7
function { this() }() --> ! Undefined: '^$callee'
o.f = function { $0 }; invokeMethod(@o, 'f', compose(@v, 1, 2), 1, 1) --> 2
o = function { $callee # $0 }; o.m = elevate; o.m(4) --> o.m4
a = new(>1); b = new(>1); [a].x = b; [b].x = a; n = gc(); a = b = 0; n # gc()
    --> 02
function { newLocal(function { [this()].x = 1 }); gc() }() --> 1
sqrt(-1) # log(0) # exp(1000) # pow(0, -1) # pow(-8, 0.5) --> 0-infinity+infinity+infinity0
round(-2.5) # ' ' # trunc(-1.99, 1) # ' ' # trunc(4.35, 2) # ' ' # sign(-3) # ' ' # floor(-infinity)
    --> -2 -1.9 4.35 -1 -infinity
cbrt(-27) # ' ' # log2(8) # ' ' # logb(10, 1000) # ' ' # nroot(3, 8) # ' ' # cube(2) # sqr(3)
    --> -3 3 3 2 89
cbrt('1.16457363052824e-5') --> 0.022666735876438
factorial(20) # ' ' # atan2(1, 1) * 4 # ' ' # PI
    --> 2.4329020081766e+18 3.1415926535898 3.1415926535898
r = random(5); r >= 0 && r <= 5 && time() > 1e9 --> true
include('debug.pika'); assert(>::x = true); assert(false, 'no') --> ! Assertion failure: no
include('debug.pika'); limitLength(singleLine("a\nbcdefgh"), 6) --> a b...
"""


@each_row(AS_IN_PIKACMD)
def test_function(code, expected):
    assert outcome(SHOW + code) == expected


@each_row(r"""
show(remove(compose(@a, 1), 5, 5)) # show(remove(@a, -5, 2)) --> 0=1 n=10=1 n=1
trunc(3910000000, 3) --> 3910000000
""")
def test_where_the_documentation_overrules_pikacmd(code, expected):
    assert outcome(SHOW + code) == expected


def test_qsort_ends_whatever_the_comparison_says():
    code = """
    for (i = 0; i < 50; ++i) append(@a, i);
    clone(@a, @b);
    qsort(0, 50, >random(2) - 1, >{ if ($0 >= $1) throw('order'); swap(@a[$0], @a[$1]) });
    equal(sort(@a), @b)"""
    assert outcome(code) == "true"


def test_a_tracer_sees_calls_and_errors():
    script = """
    trace(function { print(^$callee # ' ' # $4 # ' ' # $5 # ' ' # $3) });
    g = >7; g(); trace(); g()"""
    assert pika_strings.run(script).stdout == "g 2 false \ng 2 true 7\n"
