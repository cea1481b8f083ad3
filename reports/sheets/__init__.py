"""What a report says: its summaries, worked sheets and pages of rules."""
