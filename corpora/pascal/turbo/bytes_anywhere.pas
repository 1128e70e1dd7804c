{ fillchar, move and blockread reach the heap, open and dynamic arrays, and untyped parameters. }
type
  table = array[0..9999] of longint;
  link = ^node;
  node = record value: longint; next: link end;
var t: ^table; p: ^longint; a, none: array of longint; first, second: node; s: ansistring; f: file;

procedure clear(var items: array of longint);
begin fillchar(items, sizeof(items), 0) end;

procedure exchange(var x, y; size: longint);
var spare: array[0..15] of byte;
begin move(x, spare, size); move(y, x, size); move(spare, y, size) end;

begin
  getmem(t, 12); fillchar(t^, 12, 1);
  getmem(p, 12); fillchar(p^, 12, 0); move(t^[1], p[1], 6);
  setlength(a, 3); move(p^, a[0], 12);
  exchange(a[0], a[2], 4); writeln(a[0], ' ', a[1], ' ', a[2]);
  clear(a); move(none[0], a[0], 0); writeln(a[0], ' ', a[1]);
  first.value := $6b6f; new(first.next);
  move(first, second, sizeof(node)); writeln(second.next = first.next);
  fillchar(second, sizeof(node), 0); writeln(second.next = nil);
  assign(f, 'word.bin'); rewrite(f, 1); blockwrite(f, first.value, 2); seek(f, 0);
  setlength(s, filesize(f)); blockread(f, s[1], length(s)); writeln(s);
  close(f); erase(f)
end.
