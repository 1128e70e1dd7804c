"""From a pattern to code in the module, and to probes that find where it might match."""
