program included;
{$I support/greet.inc}
begin greet end.
