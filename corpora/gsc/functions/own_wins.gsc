func $upper($s) { return "mine"; }
print $upper("a");
