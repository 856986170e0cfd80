#.rst:
# FindVulkan
# ----------
#
# Finds the Vulkan loader and headers, with the components ``glslc`` and ``glslangValidator``.
# Sets ``Vulkan_FOUND``, ``Vulkan_VERSION``, ``Vulkan_INCLUDE_DIRS`` and ``Vulkan_LIBRARIES``.
# Makes ``Vulkan::Vulkan``, ``Vulkan::Headers`` and a target for each tool. Reads
# ``VULKAN_SDK`` from the environment.

include(Internal/Find)

find_path(Vulkan_INCLUDE_DIR vulkan/vulkan.h HINTS ENV VULKAN_SDK PATH_SUFFIXES include)
_cmk_on_windows(_cmk_names vulkan-1)
find_library(Vulkan_LIBRARY NAMES ${_cmk_names} vulkan HINTS ENV VULKAN_SDK PATH_SUFFIXES lib)
find_program(Vulkan_GLSLC_EXECUTABLE glslc HINTS ENV VULKAN_SDK PATH_SUFFIXES bin)
find_program(Vulkan_GLSLANG_VALIDATOR_EXECUTABLE glslangValidator HINTS ENV VULKAN_SDK PATH_SUFFIXES bin)
mark_as_advanced(Vulkan_INCLUDE_DIR Vulkan_LIBRARY Vulkan_GLSLC_EXECUTABLE Vulkan_GLSLANG_VALIDATOR_EXECUTABLE)
set(Vulkan_INCLUDE_DIRS "${Vulkan_INCLUDE_DIR}")
set(Vulkan_LIBRARIES "${Vulkan_LIBRARY}")

set(Vulkan_VERSION "")
_cmk_header_macro(_cmk_patch "${Vulkan_INCLUDE_DIR}/vulkan/vulkan_core.h" VK_HEADER_VERSION)
_cmk_header_macro(_cmk_version "${Vulkan_INCLUDE_DIR}/vulkan/vulkan_core.h" VK_HEADER_VERSION_COMPLETE)
if("${_cmk_version}" MATCHES "([0-9]+), *([0-9]+), *VK_HEADER_VERSION")
  set(Vulkan_VERSION "${CMAKE_MATCH_1}.${CMAKE_MATCH_2}.${_cmk_patch}")
endif()

set(_cmk_tools glslc glslangValidator)
set(_cmk_entries Vulkan_GLSLC_EXECUTABLE Vulkan_GLSLANG_VALIDATOR_EXECUTABLE)
foreach(_cmk_tool _cmk_entry IN ZIP_LISTS _cmk_tools _cmk_entries)
  if(NOT _cmk_tool IN_LIST Vulkan_FIND_COMPONENTS)
    list(APPEND Vulkan_FIND_COMPONENTS ${_cmk_tool})
  endif()
  set(Vulkan_${_cmk_tool}_FOUND FALSE)
  if(${_cmk_entry})
    set(Vulkan_${_cmk_tool}_FOUND TRUE)
  endif()
endforeach()
find_package_handle_standard_args(Vulkan REQUIRED_VARS Vulkan_LIBRARY Vulkan_INCLUDE_DIR
  VERSION_VAR Vulkan_VERSION HANDLE_COMPONENTS)

if(Vulkan_FOUND)
  _cmk_import(Vulkan::Vulkan FILE "${Vulkan_LIBRARY}" INCLUDE "${Vulkan_INCLUDE_DIR}")
  _cmk_import(Vulkan::Headers INCLUDE "${Vulkan_INCLUDE_DIR}")
  foreach(_cmk_tool _cmk_entry IN ZIP_LISTS _cmk_tools _cmk_entries)
    _cmk_import_program(Vulkan::${_cmk_tool} "${${_cmk_entry}}")
  endforeach()
endif()
