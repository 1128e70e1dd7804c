"""What generated code runs against, and the way of the text from input to output."""
