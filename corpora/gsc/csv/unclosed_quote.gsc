line { }
