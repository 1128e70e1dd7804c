print "a\tb\\c\"d\'e" + '\n' + '\'' + #length("\r\b\f");
