from shapes import Circle, total_area

circles = [Circle(radius) for radius in range(3)]
print(total_area(circles, scale=2))
