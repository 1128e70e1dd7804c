"""`python -m scriptlangs`."""

from scriptlangs.cli import main

if __name__ == "__main__":
    main()
