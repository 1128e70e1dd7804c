"""Speed and memory beside a peer. Each language has a module or package with a `main()`."""
