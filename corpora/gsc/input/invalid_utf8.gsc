/a/ global { set @match, "b"; }
