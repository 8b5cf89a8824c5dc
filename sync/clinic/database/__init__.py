"""The clinic's database: its connections, tables, migrations and key."""
