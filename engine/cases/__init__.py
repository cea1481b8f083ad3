"""What is to be checked, whatever kind of file it came from."""
