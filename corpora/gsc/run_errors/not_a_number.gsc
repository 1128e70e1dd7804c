/.+/ line { set #n, @match; }
