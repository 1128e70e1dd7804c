/a line { }
