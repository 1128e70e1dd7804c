"""The rules that only the Turbo dialect has. Irie programs import none of this."""
