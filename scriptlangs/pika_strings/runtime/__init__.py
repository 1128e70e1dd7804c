"""What compiled PikaScript runs against: frames, operators, and the machine of a run."""
