"""The colours of every figure."""

INK, FAINT, GRID, PAPER = "#1f2933", "#66707a", "#e1e5e9", "#ffffff"
GOOD, BAD, DOUBT = "#1a7f4b", "#c0262d", "#b26a00"
# Told apart with any common colour blindness, and from the colours of verdicts.
SERIES = ("#1f5fa8", "#e08a1e", "#2a9d9f", "#8a4fa3", "#7a5230", "#56a9e0", "#d171a6", "#4d4d4d")
