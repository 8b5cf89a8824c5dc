"""What `import stepreach` offers to a script or a notebook. docs/python.md describes it."""
