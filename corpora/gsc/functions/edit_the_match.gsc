func $wrap() { set @match, "<" + @match + "@" + @match.start + ">"; }
/b/ global { $wrap(); }
