"""The rules of the grammar, which `parser.Parser` puts together."""
