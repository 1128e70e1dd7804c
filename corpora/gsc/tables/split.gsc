print #split("a,,c", ",", $part) + " " + $join($part, "|");
print #split("a1b22c", /\d+/, $part) + " " + $part[3];
print #split("né", "", $part) + " " + $join($part, "|");
print #split("", ",", $part) + " " + #size($part);
