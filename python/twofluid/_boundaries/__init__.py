"""What holds at the ends of a line."""
