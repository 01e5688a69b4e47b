"""`python -m gearopt`, for where the `gearopt` script is not on the path."""

from gearopt.cli import main

if __name__ == "__main__":
    main()
