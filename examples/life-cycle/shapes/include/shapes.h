#pragma once

#include <shapes_export.h>
#include <units.h>

SHAPES_EXPORT int shapes_area(millimetres side);
void shapes_draw(millimetres side);
