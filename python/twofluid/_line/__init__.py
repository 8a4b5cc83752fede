"""One line, and its runs."""
