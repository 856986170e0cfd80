#.rst:
# FindGTest
# ---------
#
# Finds GoogleTest, through its own Config file if there is one, and else under ``GTEST_ROOT``
# too. Sets ``GTest_FOUND``, ``GTEST_LIBRARIES``, ``GTEST_MAIN_LIBRARIES`` and
# ``GTEST_BOTH_LIBRARIES``. Makes ``GTest::gtest`` and ``GTest::gtest_main``, and
# ``GTest::gmock`` and ``GTest::gmock_main`` if those libraries are there.

include(Internal/Find)
include(GoogleTest)

# Looks for one library, and sets <result> to it, or to it and its debug form.
function(_cmk_gtest_library result entry name)
  set(places HINTS ENV GTEST_ROOT ${GTEST_ROOT} PATH_SUFFIXES lib)
  _cmk_find_library(OFF ${entry} NAMES ${name} ${places})
  _cmk_find_library(OFF ${entry}_DEBUG NAMES ${name}d ${places})
  if(${entry}_DEBUG)
    set(${result} optimized "${${entry}}" debug "${${entry}_DEBUG}" PARENT_SCOPE)
  else()
    set(${result} "${${entry}}" PARENT_SCOPE)
  endif()
endfunction()

function(_cmk_gtest_target name entry)
  _cmk_import(GTest::${name} FILE "${${entry}}" CONFIGS ${entry} LANGUAGE CXX CONFIG_LANGUAGE CXX ${ARGN})
endfunction()

find_package(GTest QUIET NO_MODULE)
if(GTest_FOUND)
  find_package_handle_standard_args(GTest CONFIG_MODE HANDLE_COMPONENTS)
  set(GTEST_LIBRARIES GTest::gtest)
  set(GTEST_MAIN_LIBRARIES GTest::gtest_main)
else()
  _cmk_find_header(GTEST_INCLUDE_DIR gtest/gtest.h HINTS ENV GTEST_ROOT ${GTEST_ROOT} PATH_SUFFIXES include)
  _cmk_gtest_library(GTEST_LIBRARIES GTEST_LIBRARY gtest)
  _cmk_gtest_library(GTEST_MAIN_LIBRARIES GTEST_MAIN_LIBRARY gtest_main)
  _cmk_gtest_library(_cmk_unused GMOCK_LIBRARY gmock)
  _cmk_gtest_library(_cmk_unused GMOCK_MAIN_LIBRARY gmock_main)
  find_package_handle_standard_args(GTest REQUIRED_VARS GTEST_LIBRARY GTEST_INCLUDE_DIR GTEST_MAIN_LIBRARY)
  if(NOT GTest_FOUND)
    unset(GTEST_LIBRARIES)
    unset(GTEST_MAIN_LIBRARIES)
    return()
  endif()

  set(GTEST_INCLUDE_DIRS "${GTEST_INCLUDE_DIR}")
  find_package(Threads QUIET)
  set(_cmk_threads "")
  if(TARGET Threads::Threads)
    set(_cmk_threads Threads::Threads)
  endif()
  _cmk_gtest_target(gtest GTEST_LIBRARY INCLUDE "${GTEST_INCLUDE_DIR}" LINK ${_cmk_threads})
  _cmk_gtest_target(gtest_main GTEST_MAIN_LIBRARY LINK GTest::gtest)
  if(GMOCK_LIBRARY AND GMOCK_MAIN_LIBRARY)
    set(GMock_FOUND True)
    _cmk_gtest_target(gmock GMOCK_LIBRARY INCLUDE "${GTEST_INCLUDE_DIR}" LINK GTest::gtest ${_cmk_threads})
    _cmk_gtest_target(gmock_main GMOCK_MAIN_LIBRARY LINK GTest::gmock)
  endif()
endif()

set(GTEST_BOTH_LIBRARIES ${GTEST_LIBRARIES} ${GTEST_MAIN_LIBRARIES})
_cmk_import(GTest::GTest LINK GTest::gtest)
_cmk_import(GTest::Main LINK GTest::gtest_main)
