"""Building and running Python syntax trees."""
