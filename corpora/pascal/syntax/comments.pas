program comments(output);
begin { one kind can end *) writeln('the other') (* { and they do not nest }
end.
