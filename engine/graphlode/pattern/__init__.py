"""The pattern value, its text form and its conditions."""
