#include <shapes.h>

int shapes_area(millimetres side) { return side * side; }
