#.rst:
# CMakePushCheckState
# -------------------
#
# ``cmake_push_check_state([RESET])`` and ``cmake_pop_check_state()`` save and restore the
# variables that checks read. ``cmake_reset_check_state()`` clears them.

set(_cmk_check_settings CMAKE_EXTRA_INCLUDE_FILES CMAKE_REQUIRED_DEFINITIONS CMAKE_REQUIRED_FLAGS
  CMAKE_REQUIRED_INCLUDES CMAKE_REQUIRED_LIBRARIES CMAKE_REQUIRED_LINK_DIRECTORIES
  CMAKE_REQUIRED_LINK_OPTIONS CMAKE_REQUIRED_QUIET)
set_property(GLOBAL PROPERTY _cmk_check_settings ${_cmk_check_settings})

macro(cmake_reset_check_state)
  get_property(_cmk_check_settings GLOBAL PROPERTY _cmk_check_settings)
  foreach(_cmk_setting IN LISTS _cmk_check_settings)
    unset(${_cmk_setting})
  endforeach()
endmacro()

macro(cmake_push_check_state)
  get_property(_cmk_check_settings GLOBAL PROPERTY _cmk_check_settings)
  math(EXPR _cmk_check_depth "0${_cmk_check_depth} + 1")
  foreach(_cmk_setting IN LISTS _cmk_check_settings)
    set(_cmk_saved_${_cmk_check_depth}_${_cmk_setting} ${${_cmk_setting}})
  endforeach()
  if("x${ARGN}" STREQUAL "xRESET")
    cmake_reset_check_state()
  endif()
endmacro()

macro(cmake_pop_check_state)
  if(_cmk_check_depth)
    foreach(_cmk_setting IN LISTS _cmk_check_settings)
      set(${_cmk_setting} ${_cmk_saved_${_cmk_check_depth}_${_cmk_setting}})
    endforeach()
    math(EXPR _cmk_check_depth "${_cmk_check_depth} - 1")
  endif()
endmacro()
