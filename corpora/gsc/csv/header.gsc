% The header runs through no block, and what is empty above it is passed over.
line { set @field["Price"], @field["Price"] * 2; set @field["item"], $header(1) + @line.line }
