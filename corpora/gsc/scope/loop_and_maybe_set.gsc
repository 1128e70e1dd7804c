func #last(#first) {
    if (#first) { set #x, 1; }
    while (1) { set #x, 2; break; }
    return #x;
}
print #last(1); print #last(0);
