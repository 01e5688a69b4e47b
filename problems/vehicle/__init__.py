"""From a vehicle to a gearbox's duty: road load, motors, drive cycles, performance and the choice of ratios.

Plain SI throughout (m, s, kg, N·m, rad/s, J); `duty` converts to the gearbox's units where it hands over.
"""
