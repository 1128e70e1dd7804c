print "[" + $nothing + "]"; print #nothing;
