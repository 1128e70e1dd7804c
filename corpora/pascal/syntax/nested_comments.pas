program comments;
begin (* outer { inner } still outer *) writeln('done') end.
