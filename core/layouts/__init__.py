"""Asking a person how to read a table whose layout is not clear, and remembering it for the company."""
