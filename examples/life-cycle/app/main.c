#include <shapes.h>

int main(void) { shapes_draw(10); }
