"""What every language shares. Nothing here imports a language or the command line."""
