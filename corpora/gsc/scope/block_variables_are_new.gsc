/a/ global { set #n, #n + 1; print #n; }
