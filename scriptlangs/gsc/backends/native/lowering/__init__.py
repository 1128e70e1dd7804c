"""From a typed tree to a module. `script` is the way in."""
