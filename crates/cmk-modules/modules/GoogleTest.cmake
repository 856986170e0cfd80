#.rst:
# GoogleTest
# ----------
#
# ``gtest_add_tests(TARGET <target> [SOURCES <file>...] [EXTRA_ARGS <argument>...]
# [WORKING_DIRECTORY <folder>] [TEST_PREFIX <text>] [TEST_SUFFIX <text>] [TEST_LIST <variable>])``
# adds a test for each one that the sources declare. The older form is
# ``gtest_add_tests(<program> <arguments> <file>...|AUTO)``.
#
# ``gtest_discover_tests(<target> ...)`` asks the built program for its tests. Nothing is built
# here, so it only checks that the target exists.

include_guard(GLOBAL)
cmake_policy(VERSION 4.2)

# Adds the test for one use of a GoogleTest macro, and appends its name to `added`.
function(_cmk_add_gtest macro suite test)
  if(macro STREQUAL "TEST_P")
    set(filter "*/${suite}.${test}/*")
  elseif(macro STREQUAL "TYPED_TEST")
    set(filter "${suite}/*.${test}")
  elseif(macro STREQUAL "TYPED_TEST_P")
    set(filter "*/${suite}/*.${test}")
  else()
    set(filter "${suite}.${test}")
  endif()
  string(REGEX REPLACE "(^|[./])DISABLED_" "\\1" plain "${filter}")
  set(name "${arg_TEST_PREFIX}${plain}${arg_TEST_SUFFIX}")

  set(folder "")
  if(arg_WORKING_DIRECTORY)
    set(folder WORKING_DIRECTORY "${arg_WORKING_DIRECTORY}")
  endif()
  add_test(NAME "${name}" ${folder} COMMAND "${arg_TARGET}" "--gtest_filter=${filter}" ${arg_EXTRA_ARGS})
  if(plain STREQUAL filter)
    set_property(TEST "${name}" PROPERTY SKIP_REGULAR_EXPRESSION "\\[  SKIPPED \\]")
  else()
    set_property(TEST "${name}" PROPERTY DISABLED TRUE)
  endif()
  set(added ${added} "${name}" PARENT_SCOPE)
endfunction()

function(gtest_add_tests first)
  set(switches SKIP_DEPENDENCY)
  set(values TARGET WORKING_DIRECTORY TEST_PREFIX TEST_SUFFIX TEST_LIST)
  set(lists SOURCES EXTRA_ARGS)
  if(first IN_LIST switches OR first IN_LIST values OR first IN_LIST lists)
    cmake_parse_arguments(PARSE_ARGV 0 arg "${switches}" "${values}" "${lists}")
  else()
    cmake_parse_arguments(PARSE_ARGV 2 arg AUTO "" "")
    set(arg_TARGET "${first}")
    set(arg_EXTRA_ARGS ${ARGV1})
    set(arg_SOURCES ${arg_UNPARSED_ARGUMENTS})
  endif()
  if(NOT arg_SOURCES AND NOT TARGET "${arg_TARGET}")
    message(FATAL_ERROR "gtest_add_tests() needs sources or a target, and \"${arg_TARGET}\" is not a target.")
  elseif(NOT arg_SOURCES)
    get_property(arg_SOURCES TARGET ${arg_TARGET} PROPERTY SOURCES)
  endif()

  set(space "[ \t\r\n]*")
  set(word "${space}([A-Za-z0-9_]+)${space}")
  set(declaration "(TYPED_TEST_P|TYPED_TEST|TEST_F|TEST_P|TEST)${space}\\(${word},${word}\\)")
  set(added "")
  foreach(source IN LISTS arg_SOURCES)
    file(READ "${source}" text)
    string(REGEX MATCHALL "${declaration}" uses "${text}")
    foreach(use IN LISTS uses)
      string(REGEX MATCH "${declaration}" use "${use}")
      _cmk_add_gtest(${CMAKE_MATCH_1} ${CMAKE_MATCH_2} ${CMAKE_MATCH_3})
    endforeach()
  endforeach()
  if(arg_TEST_LIST)
    set(${arg_TEST_LIST} ${added} PARENT_SCOPE)
  endif()
endfunction()

function(gtest_discover_tests target)
  if(NOT TARGET "${target}")
    message(FATAL_ERROR "gtest_discover_tests() needs a target, and \"${target}\" is not one.")
  endif()
endfunction()
