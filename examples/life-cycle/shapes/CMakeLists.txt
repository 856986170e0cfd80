# A library with a dependency, two components and a version file.
cmake_minimum_required(VERSION 3.25)
set(SHAPES_VERSION 1.4.0 CACHE STRING "The version to be, so that one source can play two releases")
project(Shapes VERSION ${SHAPES_VERSION} LANGUAGES C)
include(CMakePackageConfigHelpers)
include(GenerateExportHeader)
find_package(Units 1 REQUIRED)

set(major ${PROJECT_VERSION_MAJOR})
set(folder lib/cmake/Shapes-${major})

add_library(core SHARED core.c)
generate_export_header(core BASE_NAME shapes)
target_sources(core PUBLIC FILE_SET HEADERS
  BASE_DIRS include ${PROJECT_BINARY_DIR}
  FILES include/shapes.h ${PROJECT_BINARY_DIR}/shapes_export.h)
target_link_libraries(core PUBLIC Units::units)
set_target_properties(core PROPERTIES
  OUTPUT_NAME shapes${major}
  VERSION ${PROJECT_VERSION}
  SOVERSION ${major}
  # All that one program links must agree on this.
  INTERFACE_SHAPES_MAJOR_VERSION ${major}
  COMPATIBLE_INTERFACE_STRING SHAPES_MAJOR_VERSION)

add_library(draw STATIC draw.c)
target_link_libraries(draw PUBLIC core PRIVATE m)
set_target_properties(draw PROPERTIES OUTPUT_NAME shapes${major}-draw)

# Each component has an export file of its own, for the installation and for the build tree.
install(TARGETS core EXPORT Shapes_core FILE_SET HEADERS DESTINATION include/shapes${major})
install(TARGETS draw EXPORT Shapes_draw)
foreach(set IN ITEMS Shapes_core Shapes_draw)
  install(EXPORT ${set} NAMESPACE Shapes${major}:: DESTINATION ${folder})
  export(EXPORT ${set} NAMESPACE Shapes${major}::)
endforeach()

configure_package_config_file(ShapesConfig.cmake.in ShapesConfig.cmake INSTALL_DESTINATION ${folder})
write_basic_package_version_file(ShapesConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/ShapesConfig.cmake ${PROJECT_BINARY_DIR}/ShapesConfigVersion.cmake
  DESTINATION ${folder})

# Does nothing unless CMAKE_EXPORT_PACKAGE_REGISTRY is on.
export(PACKAGE Shapes)
