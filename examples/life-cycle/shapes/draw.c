#include <math.h>
#include <shapes.h>
#include <stdio.h>

void shapes_draw(millimetres side) {
  printf("a square with a diagonal of %.1f mm\n", sqrt(2.0 * shapes_area(side)));
}
