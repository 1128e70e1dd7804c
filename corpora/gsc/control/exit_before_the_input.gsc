exit;
line { print "never" }
end { print "first"; exit 4; print "never" }
end { print "never" }
