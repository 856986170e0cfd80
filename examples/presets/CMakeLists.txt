cmake_minimum_required(VERSION 3.25)
project(WithPresets C)
find_package(Greeter REQUIRED)
