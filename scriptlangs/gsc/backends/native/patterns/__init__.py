"""What a pattern says about the bytes that it matches: sets, probes and tries."""
