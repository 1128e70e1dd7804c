"""What compiled Stril runs on: the machine, its slots and its compiled scripts."""
