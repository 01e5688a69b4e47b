"""Programs that measure gearopt. They are not part of the installed package."""
