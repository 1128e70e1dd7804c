prnt 1;
