set #n, 12 / 2 / 3;
/a\/b/ line { print #n / 2; }
