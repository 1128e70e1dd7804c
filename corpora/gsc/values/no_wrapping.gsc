set #n, 4294967296; print #n * #n;
