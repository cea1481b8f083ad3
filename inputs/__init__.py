"""What people hand in: case files, spreadsheets, programs' exports, models, reviews and records."""
