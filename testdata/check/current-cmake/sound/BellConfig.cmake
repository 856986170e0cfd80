cmake_policy(VERSION 3.0...3.25)
add_library(Bell::Bell INTERFACE IMPORTED)
