{ A CGI handler: echoes the fields of a form, sent by GET or by POST, as a page. }
program form;
const
  limit = 8000;
type
  long = string[limit];
var
  query, pair: long;
  i, size, code, equals: integer;

procedure writeescaped(s: long);
var i: integer;
begin
  for i := 1 to length(s) do
    case s[i] of
      '<': write('&lt;');
      '>': write('&gt;');
      '&': write('&amp;');
      otherwise write(s[i])
    end
end;

begin
  if getenv('REQUEST_METHOD') = 'GET' then
    query := copy(getenv('QUERY_STRING'), 1, limit)
  else
  begin
    val(getenv('CONTENT_LENGTH'), size, code);
    if code <> 0 then size := limit;
    rawread(input, query, size, size);
    query := copyword(query, 1, #13 + #10)
  end;
  writeln('Content-Type: text/html; charset=utf-8');
  writeln;
  writeln('<dl>');
  for i := 1 to countwords(query, '&') do
  begin
    pair := copyword(query, i, '&');
    equals := pos('=', pair + '=');
    write('<dt>'); writeescaped(urldecode(copy(pair, 1, equals - 1)));
    write('<dd>'); writeescaped(urldecode(copy(pair, equals + 1)));
    writeln
  end;
  writeln('</dl>')
end.
