set(Gear_SOURCE mine)
