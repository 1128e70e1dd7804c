1 global { }
next;
line { print @field[0]; continue }
end { print #size(1); print $format("%d") }
