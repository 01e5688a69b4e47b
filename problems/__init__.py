"""What is asked of a gearbox, and how a design is judged."""
