"""The plain data in which a measure describes its results. Storage words it and draws it."""
