program missing;
var f: text;
begin reset(f, 'absent.txt') end.
