// global { set @match, "-"; }
