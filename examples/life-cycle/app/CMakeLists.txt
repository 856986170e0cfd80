# A consumer. With -DBOTH=ON it makes the mistake of linking two major versions.
cmake_minimum_required(VERSION 3.25)
project(App LANGUAGES C)

find_package(Shapes 1.2 REQUIRED COMPONENTS draw)
add_executable(app main.c)
target_link_libraries(app PRIVATE Shapes1::draw)

if(BOTH)
  find_package(Shapes 2 REQUIRED)
  target_link_libraries(app PRIVATE Shapes2::core)
endif()
