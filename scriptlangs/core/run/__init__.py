"""Running a script: streams, files, limits, the sandbox, and how a run ends."""
