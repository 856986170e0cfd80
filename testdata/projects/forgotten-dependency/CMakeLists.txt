cmake_minimum_required(VERSION 3.25)
project(Greet VERSION 1.2.0 LANGUAGES C)
include(CMakePackageConfigHelpers)
find_package(Threads REQUIRED)

add_library(greet STATIC ../greet.c)
target_link_libraries(greet PUBLIC Threads::Threads)
target_include_directories(greet INTERFACE $<INSTALL_INTERFACE:include>)

set(folder lib/cmake/Greet)
configure_package_config_file(GreetConfig.cmake.in GreetConfig.cmake INSTALL_DESTINATION ${folder})
write_basic_package_version_file(GreetConfigVersion.cmake COMPATIBILITY SameMajorVersion)

install(TARGETS greet EXPORT GreetTargets)
install(FILES ../greet.h TYPE INCLUDE)
install(EXPORT GreetTargets NAMESPACE Greet:: DESTINATION ${folder})
install(FILES ${PROJECT_BINARY_DIR}/GreetConfig.cmake DESTINATION ${folder})
install(FILES ${PROJECT_BINARY_DIR}/GreetConfigVersion.cmake DESTINATION ${folder})
