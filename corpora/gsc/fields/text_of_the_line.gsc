@line.text == "b" line { set @line.text, "c"; add @line.text, "!" }
