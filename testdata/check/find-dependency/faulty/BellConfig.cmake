find_package(Threads REQUIRED)
add_library(Bell::Bell INTERFACE IMPORTED)
