/,\n\]/ line { set @match, "\n]" }
/(?m)^\d/ global { insert @match, 0, "  " }
