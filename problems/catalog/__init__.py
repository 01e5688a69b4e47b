"""Materials, bearings and standard sizes."""
