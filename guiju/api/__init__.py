"""The functions behind the names of `guiju`."""
