end { print "first"; }
print "start";
/a/ line { print "saw"; }
end { print "second"; }
