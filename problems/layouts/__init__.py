"""How parts make a gearbox: its variables, loads, packaging, checks and bounds."""
