program denied;
var f: text;
begin traperrors(false); rewrite(f, 'out.txt'); writeln('unreached') end.
