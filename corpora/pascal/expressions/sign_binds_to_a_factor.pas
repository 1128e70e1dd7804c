program signs;
begin writeln(-7 mod 3:2, 3 * -5:4) end.
