"""What a script needs inside its module, in the typed subset. It mirrors `gsc.runtime`."""
