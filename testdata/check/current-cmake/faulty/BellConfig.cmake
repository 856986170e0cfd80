cmake_policy(VERSION 3.0)
add_library(Bell::Bell INTERFACE IMPORTED)
