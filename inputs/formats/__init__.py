"""Each kind of spreadsheet file as sheets of text. Nothing here knows of rules."""
