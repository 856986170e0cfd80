set(Gear_SOURCE prefix)
