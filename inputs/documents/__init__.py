"""YAML and JSON as plain data in which every value knows its place."""
