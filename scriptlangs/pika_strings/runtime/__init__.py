"""What compiled PikaScript runs against: values, frames and the machine that calls functions."""
