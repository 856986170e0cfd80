# The project enables no language before it asks.
cmake_minimum_required(VERSION 3.20)
project(App NONE)

find_package(OpenMP REQUIRED)
