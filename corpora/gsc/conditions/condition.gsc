@field[2] > 100 line { print "big " + @field[1] }
/a/ && !/b/ line { print "only a: " + @match }
