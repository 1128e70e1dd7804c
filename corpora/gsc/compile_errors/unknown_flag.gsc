/a/g line { }
