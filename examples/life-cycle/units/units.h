#pragma once

typedef int millimetres;
