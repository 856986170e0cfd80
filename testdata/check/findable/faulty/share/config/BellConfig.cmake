add_library(Bell::Bell INTERFACE IMPORTED)
