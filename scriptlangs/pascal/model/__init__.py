"""What a checked program is made of: types, symbols and the typed tree. No back end shows here."""
