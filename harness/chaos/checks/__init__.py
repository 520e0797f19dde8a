"""What the verdict requires of an experiment. Each module checks one stage."""
