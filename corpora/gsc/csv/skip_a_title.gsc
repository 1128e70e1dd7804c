line { print @field["price"] }
