/^#/!s/colour/color/g
