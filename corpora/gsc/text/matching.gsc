% A test leaves @match and $group as they are.
/(b)/ line { print $csv(@line ~ /(c)/, @match !~ /B/i, /x/ || /a/, @match, $group(1)) }
