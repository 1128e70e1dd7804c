program dangling;
var p, q: ^integer;
begin new(p); q := p; dispose(p); writeln(q^) end.
