/é/ line { set @match, "É"; }
