while (#n < 5) {
    add #n, 1;
    if (#mod(#n, 2) == 0) { continue }
    print #n
}
