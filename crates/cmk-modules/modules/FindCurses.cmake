#.rst:
# FindCurses
# ----------
#
# Finds curses, or ncurses if ``CURSES_NEED_NCURSES`` is on, or its wide form if
# ``CURSES_NEED_WIDE`` is. Sets ``Curses_FOUND``, ``CURSES_INCLUDE_DIRS``, ``CURSES_LIBRARIES``
# and ``CURSES_CFLAGS``. ``CURSES_HAVE_CURSES_H``, ``CURSES_HAVE_NCURSES_H``,
# ``CURSES_HAVE_NCURSES_CURSES_H`` and ``CURSES_HAVE_NCURSES_NCURSES_H`` tell which headers there are.

include(Internal/Find)

set(_cmk_wide "")
if(CURSES_NEED_WIDE)
  set(_cmk_wide w)
  set(CURSES_NEED_NCURSES TRUE)
endif()
_cmk_find_library(OFF CURSES_CURSES_LIBRARY curses)
_cmk_find_library(OFF CURSES_NCURSES_LIBRARY ncurses${_cmk_wide})

set(CURSES_USE_NCURSES FALSE)
if(CURSES_NEED_NCURSES OR (CURSES_NCURSES_LIBRARY AND NOT CURSES_CURSES_LIBRARY))
  set(CURSES_USE_NCURSES TRUE)
endif()
if(NOT DEFINED CURSES_LIBRARY AND CURSES_USE_NCURSES)
  set(CURSES_LIBRARY "${CURSES_NCURSES_LIBRARY}")
elseif(NOT DEFINED CURSES_LIBRARY)
  set(CURSES_LIBRARY "${CURSES_CURSES_LIBRARY}")
endif()

# ncurses may keep its terminal functions in a library of their own.
if(CURSES_USE_NCURSES AND CURSES_LIBRARY AND (CMAKE_C_COMPILER_LOADED OR CMAKE_CXX_COMPILER_LOADED))
  _cmk_links(CURSES_NCURSES_HAS_CBREAK cbreak "${CURSES_LIBRARY}")
  if(NOT CURSES_NCURSES_HAS_CBREAK)
    _cmk_find_library(OFF CURSES_EXTRA_LIBRARY NAMES tinfo${_cmk_wide} tinfo)
  endif()
endif()

cmake_path(GET CURSES_LIBRARY PARENT_PATH _cmk_folder)
cmake_path(GET _cmk_folder PARENT_PATH _cmk_prefix)
set(_cmk_headers curses.h)
if(CURSES_USE_NCURSES)
  list(PREPEND _cmk_headers ncurses${_cmk_wide}/ncurses.h ncurses${_cmk_wide}/curses.h ncurses.h)
endif()
_cmk_find_header(CURSES_INCLUDE_PATH NAMES ${_cmk_headers} HINTS "${_cmk_prefix}/include")
_cmk_find_library(OFF CURSES_FORM_LIBRARY form${_cmk_wide} HINTS "${_cmk_folder}")

function(_cmk_curses_header variable header)
  if(EXISTS "${CURSES_INCLUDE_PATH}/${header}")
    set(${variable} "${CURSES_INCLUDE_PATH}/${header}" PARENT_SCOPE)
  else()
    set(${variable} ${variable}-NOTFOUND PARENT_SCOPE)
  endif()
endfunction()
_cmk_curses_header(CURSES_HAVE_NCURSES_NCURSES_H ncurses${_cmk_wide}/ncurses.h)
_cmk_curses_header(CURSES_HAVE_NCURSES_CURSES_H ncurses${_cmk_wide}/curses.h)
if(NOT CURSES_NEED_WIDE)
  _cmk_curses_header(CURSES_HAVE_NCURSES_H ncurses.h)
  _cmk_curses_header(CURSES_HAVE_CURSES_H curses.h)
endif()

set(CURSES_LIBRARIES "${CURSES_LIBRARY}")
foreach(_cmk_library IN ITEMS "${CURSES_EXTRA_LIBRARY}" "${CURSES_FORM_LIBRARY}")
  if(_cmk_library)
    list(APPEND CURSES_LIBRARIES "${_cmk_library}")
  endif()
endforeach()
set(CURSES_INCLUDE_DIRS "${CURSES_INCLUDE_PATH}")
set(CURSES_INCLUDE_DIR "${CURSES_INCLUDE_PATH}")
_cmk_ask_pkg_config(NCURSES ncurses${_cmk_wide})
set(CURSES_CFLAGS ${NCURSES_CFLAGS_OTHER})

find_package_handle_standard_args(Curses REQUIRED_VARS CURSES_LIBRARY CURSES_INCLUDE_PATH)
