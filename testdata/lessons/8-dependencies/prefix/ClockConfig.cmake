include(CMakeFindDependencyMacro)
# A macro, so its return() leaves this file.
find_dependency(Spring)
message(STATUS "Clock has its spring")
