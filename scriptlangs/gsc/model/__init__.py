"""Numbers, texts and formats: rules on plain values, which the checker and every run share."""
