/^a/ line { set @match, "b"; }
