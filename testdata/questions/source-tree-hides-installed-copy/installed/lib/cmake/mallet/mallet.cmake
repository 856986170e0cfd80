add_library(mallet INTERFACE IMPORTED)
