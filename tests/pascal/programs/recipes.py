"""Short pieces of code for the features that the other statements do not reach.

Each has its variables and its statements. A `#` starts the name of one of those variables, and
the holes are those of `Expressions.filled`.
"""

from tests.pascal.programs.actions import Actions

_ALL = [
    ("a: array[1..3, 'a'..'c'] of integer; i: integer; c: char",
     "for #i := 1 to 3 do for #c := 'a' to 'c' do #a[#i][#c] := {i}; #a[2] := #a[3];"
     "writeln(#a[2, 'b']:1, ' ', #a[1 + {n} mod 3, 'c']:1)"),
    ("s, t: set of char; c: char",
     "#s := ['a'..'z'] + [{c}]; #t := #s - [{c}] - ['k'..'y']; #s := #t * #s + [{c}];"
     "for #c := ' ' to '~' do if #c in #s then write(#c); writeln(ord(#t <= #s):2)"),
    ("a: packed array[1..4] of char; s: string[9]",
     "#a := 'word'; #a[2] := {c}; #s := #a; #s := #s + #a; writeln(#s, #a:6, ord(#a < 'wood'):2)"),
]  # fmt: skip
_IRIE = [
    ("a: array[1..6] of char; z: packed array[1..3] of char; i: integer",
     "for #i := 1 to 6 do #a[#i] := {c}; pack(#a, 1 + {n} mod 4, #z); unpack(#z, #a, 2);"
     "writeln(#z, #a[3], #z:2)"),
    ("f: binary; i: integer; x: real; s: string",
     "rewrite(#f); #i := {i}; #x := {x}; #s := copy({s}, 1, 9); write(#f, #i, #x, #s);"
     "reset(#f); read(#f, #i, #x, #s); writeln(#i, #x, #s, eof(#f))"),
    ("f: text; i: integer",
     "traperrors(false); reset(#f, 'absent'); write(getlasterror); rewrite(#f, '');"
     "writeln(#f, {s}); reset(#f); read(#f, #i); writeln(getlasterror); traperrors(true)"),
    ("f: text",
     "rewrite(#f); #f^ := {c}; put(#f); writeln(#f, {s}); page(#f); reset(#f);"
     "while not eof(#f) do begin write(ord(#f^):4, eoln(#f)); get(#f) end; writeln"),
    ("a, b: array[0..7] of byte; w: word",
     "fill(#a, {n}); fill(#b, 'x'); #w := {i} and maxint; move(#w, #a, 4); move(#a, #b, {n} mod 9);"
     "crc32(#w, {c}); writeln(#b[0], #b[3], #b[7], sizeof(#a), ' ', #w)"),
    ("s: set of -300..70000",
     "#s := [{n} * 999, -{n}, 65530..65540] - [65536]; writeln({n} * 999 in #s, #s >= [-{n}])"),
    ("l, m: list of string[9]",
     "new(#l); #m := #l; insert(copy({s}, 1, 9), #l); insert('b', #m, 1); #l[2] := #l[2] + '';"
     "delete(#l, {p} mod 2 + 1, 1); writeln(length(#m), #m[1]); dispose(#l)"),
    ("", "writeln(tidy(log({p})), tidy(tan({p})), tidy(tanh({p})), locase({c}), random:9:6)"),
]  # fmt: skip
_TURBO = [
    ("m, n: array of array of integer",
     "#m := nil; setlength(#m, 3, {p}); #n := copy(#m); #m[1, 0] := {n}; setlength(#n[2], 20);"
     "#n[2][0] := 4; writeln(#n[1, 0], #m[2, 0], length(#m[2]), high(#n[2]), assigned(#m))"),
    ("a: array[0..7] of word; p: ^word",
     "fillchar(#a, sizeof(#a), {n}); #p := @#a[2]; #p^ := word({i}); inc(#p, 2); #p^ := 7;"
     "move(#a[1], #a[2], 8); writeln(#a[0], ' ', #a[3], ' ', #a[5], ' ', #p[1], #p = @#a[4])"),
    ("p: ^int64; v: pointer",
     "getmem(#p, 32); #p[3] := int64({i}); #v := #p; #p[0] := #p[3]; writeln(#p^, #v = #p);"
     "freemem(#p)"),
    ("s, t: ansistring",
     "#s := {s} + 'xy'; #t := #s; #t[1] := {c}; #s := #s + #s; move(#s[2], #t[2], 1);"
     "writeln(#s, '|', #t); writestr(#t, {i}:{p}, {c}, {s}); writeln(#t)"),
    ("s: string[12]",
     "#s := {s} + 'abc'; #s[0] := chr(2); writeln(#s, ord(#s[0]), high(#s), sizeof(#s))"),
    ("f: text; i: integer",
     "assign(#f, 'absent'); {$I-} reset(#f); {$I+} write(ioresult);"
     "try readln(#f, #i) except on e: einouterror do writeln(' ', e.errorcode) end"),
    ("f: file; a: array[0..9] of char; n: int64",
     "assign(#f, '#f.dat'); rewrite(#f, 1); #a := 'abcdefghij'; blockwrite(#f, #a, {n} mod 11);"
     "seek(#f, 0); blockread(#f, #a[3], 7, #n); close(#f); erase(#f); writeln(#a, #n)"),
    ("m: mapping", "#m := nil; write(assigned(#m)); #m := @narrow; writeln(#m(integer({i})))"),
    ("a: array of ansistring; s: ansistring",
     "#a := [{s}, 'b']; insert({s}, #a, {n}); #a := concat(#a, #a); delete(#a, 1, {n});"
     "for #s in #a do write(#s, ','); writeln"),
    ("i: integer", "randseed := {n}; #i := random(1000); writeln(#i, ' ', random:0:6)"),
    ("q: qword; i: int64",
     "#q := qword({i}); #i := int64({i}); writeln(#q div 10, ' ', #q mod (qword(#i) or 1), ' ',"
     "#q > high(int64), ' ', #q shr {n}, ' ', #q xor high(qword), ' ', swapendian(#i))"),
]  # fmt: skip


class Recipes(Actions):
    def recipe(self):
        if not self.spend(30):
            return None
        variables, statements = self.choose(_ALL + _TURBO * self.turbo + _IRIE * self.free_irie)
        prefix = self.name("k")
        for declaration in filter(None, variables.split("; ")):
            names, type_name = declaration.split(": ")
            names = ", ".join(prefix + name for name in names.split(", "))
            self.scope.routine.variables.append(f"{names}: {type_name}")
        return [f"{self.filled(statements.replace('#', prefix))};"]
