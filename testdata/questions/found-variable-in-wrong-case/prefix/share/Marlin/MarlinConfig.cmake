set(Marlin_VERSION 1.0)
