"""The vault's file: its connection, tables and migrations, and values as sealed rows."""
