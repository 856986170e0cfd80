#.rst:
# FindTIFF
# --------
#
# Finds libtiff, through its own Config file if there is one. Sets ``TIFF_FOUND``,
# ``TIFF_VERSION``, ``TIFF_INCLUDE_DIRS`` and ``TIFF_LIBRARIES``, and makes ``TIFF::TIFF``.
# The component ``CXX`` is the C++ library, ``TIFF::CXX``.

include(Internal/Find)

# Gives a target of libtiff's Config file the name that this module promises.
function(_cmk_tiff_rename ours theirs)
  if(TARGET ${theirs})
    _cmk_import(${ours} LINK ${theirs})
  endif()
endfunction()

function(_cmk_tiff_files result target)
  get_target_property(release ${target} LOCATION_RELEASE)
  get_target_property(debug ${target} LOCATION_DEBUG)
  set(${result} optimized "${release}" debug "${debug}" PARENT_SCOPE)
endfunction()

find_package(Tiff CONFIG QUIET)
mark_as_advanced(Tiff_DIR)
if(Tiff_FOUND AND TARGET TIFF::tiff)
  _cmk_tiff_rename(TIFF::TIFF TIFF::tiff)
  _cmk_tiff_rename(TIFF::CXX TIFF::tiffxx)
  get_target_property(TIFF_INCLUDE_DIRS TIFF::tiff INTERFACE_INCLUDE_DIRECTORIES)
  set(TIFF_INCLUDE_DIR ${TIFF_INCLUDE_DIRS})
  _cmk_tiff_files(TIFF_LIBRARY TIFF::tiff)
  set(TIFF_LIBRARIES ${TIFF_LIBRARY})
  if("CXX" IN_LIST TIFF_FIND_COMPONENTS AND TARGET TIFF::tiffxx)
    set(TIFF_CXX_FOUND TRUE)
    _cmk_tiff_files(TIFFXX_LIBRARY TIFF::tiffxx)
    list(APPEND TIFF_LIBRARIES ${TIFFXX_LIBRARY})
  endif()
  set(TIFF_VERSION ${Tiff_VERSION})
  set(TIFF_VERSION_STRING ${Tiff_VERSION})
  find_package_handle_standard_args(TIFF REQUIRED_VARS Tiff_DIR VERSION_VAR TIFF_VERSION HANDLE_COMPONENTS)
  return()
endif()

_cmk_find_header(TIFF_INCLUDE_DIR tiff.h)
_cmk_find_configurations(TIFF tiff ${TIFF_NAMES} libtiff tiff3 libtiff3)
_cmk_header_macro(TIFF_VERSION "${TIFF_INCLUDE_DIR}/tiffvers.h" TIFFLIB_VERSION_STR)
if(TIFF_VERSION MATCHES "Version ([0-9.]+)")
  set(TIFF_VERSION ${CMAKE_MATCH_1})
endif()
set(TIFF_VERSION_STRING ${TIFF_VERSION})

if("CXX" IN_LIST TIFF_FIND_COMPONENTS)
  _cmk_find_configurations(TIFFXX tiffxx libtiffxx)
  if(TIFFXX_LIBRARY)
    set(TIFF_CXX_FOUND 1)
    list(APPEND TIFF_LIBRARIES ${TIFFXX_LIBRARY})
  endif()
endif()

find_package_handle_standard_args(TIFF REQUIRED_VARS TIFF_LIBRARY TIFF_INCLUDE_DIR
  VERSION_VAR TIFF_VERSION HANDLE_COMPONENTS)
if(TIFF_FOUND)
  set(TIFF_INCLUDE_DIRS ${TIFF_INCLUDE_DIR})
  _cmk_import(TIFF::TIFF FILE "${TIFF_LIBRARY}" CONFIGS TIFF_LIBRARY LANGUAGE C CONFIG_LANGUAGE C
    INCLUDE ${TIFF_INCLUDE_DIRS})
  if(TIFFXX_LIBRARY)
    _cmk_import(TIFF::CXX FILE "${TIFFXX_LIBRARY}" CONFIGS TIFFXX_LIBRARY LANGUAGE CXX CONFIG_LANGUAGE CXX
      INCLUDE ${TIFF_INCLUDE_DIRS} LINK TIFF::TIFF)
  elseif(NOT TARGET TIFF::CXX)
    # As in CMake, the target exists even without its component, and then has no file.
    add_library(TIFF::CXX UNKNOWN IMPORTED)
    target_include_directories(TIFF::CXX INTERFACE ${TIFF_INCLUDE_DIRS})
    target_link_libraries(TIFF::CXX INTERFACE TIFF::TIFF)
  endif()
endif()
