program cases;
type colour = (red, green, blue);
var c: colour;
begin c := blue; case c of red, green: end end.
