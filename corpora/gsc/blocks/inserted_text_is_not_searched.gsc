/a/ global { set @match, "aa"; }
