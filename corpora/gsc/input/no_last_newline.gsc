/b/ line { set @match, "c"; }
