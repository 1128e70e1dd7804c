"""PIL on a live server: the client behind `scriptlangs irc`."""
