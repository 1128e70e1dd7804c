"""The database engines behind a connection, each through its DB-API driver."""
