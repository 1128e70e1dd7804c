/\\\n/ line { set @match, ""; }
