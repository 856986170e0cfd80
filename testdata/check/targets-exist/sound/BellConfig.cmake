include(CMakeFindDependencyMacro)
find_dependency(Threads)
add_library(Bell::Bell INTERFACE IMPORTED)
target_link_libraries(Bell::Bell INTERFACE Threads::Threads)
