/o/ line { set @match, "0"; }
/e/ global { set @match, "3"; }
