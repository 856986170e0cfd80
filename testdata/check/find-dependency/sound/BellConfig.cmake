include(CMakeFindDependencyMacro)
find_dependency(Threads)
add_library(Bell::Bell INTERFACE IMPORTED)
