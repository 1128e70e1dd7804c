set count, 1;
