"""The four questions: match, near, like and connect."""
