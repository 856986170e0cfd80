# The Config file of a component lies beside that of its package, and is no package of its own.
cmake_minimum_required(VERSION 3.25)
project(Kit LANGUAGES NONE)
install(FILES KitConfig.cmake KitNetConfig.cmake DESTINATION lib/cmake/Kit)
