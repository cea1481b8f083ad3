"""What a sheet's cells mean for a rule: its header, its columns and its rows."""
