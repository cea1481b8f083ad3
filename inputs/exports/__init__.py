"""The layouts in which analysis programs export their forces."""
