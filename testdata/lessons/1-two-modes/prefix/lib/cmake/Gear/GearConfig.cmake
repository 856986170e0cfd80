# A Config file is installed with the package, and knows.
set(Gear_SOURCE "the Config file")
