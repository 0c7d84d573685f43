"""Try go to definition, references and rename here, or misspell a name."""

import math


class Circle:
    def __init__(self, radius):
        self.radius = radius

    # In the radius's unit, squared.
    def area(self):
        return math.pi * self.radius**2


def total_area(shapes, scale=1):
    return scale * sum(shape.area() for shape in shapes)
