#.rst:
# FindICU
# -------
#
# Finds ICU. At least one component is needed: ``data``, ``i18n``, ``io``, ``le``, ``lx``,
# ``test``, ``tu`` or ``uc``. Sets ``ICU_FOUND``, ``ICU_VERSION``, ``ICU_INCLUDE_DIRS`` and
# ``ICU_LIBRARIES``, and makes ``ICU::<component>``.

include(Internal/Find)

find_path(ICU_INCLUDE_DIR unicode/utypes.h HINTS ${ICU_ROOT} ENV ICU_ROOT PATH_SUFFIXES include)
mark_as_advanced(ICU_INCLUDE_DIR)
_cmk_header_macro(ICU_VERSION "${ICU_INCLUDE_DIR}/unicode/uvernum.h" U_ICU_VERSION)

foreach(_cmk_tool derb genbrk genccode gencfu gencmn gencnval gendict gennorm2 genrb gensprep icuinfo
    icupkg makeconv pkgdata uconv)
  string(TOUPPER ICU_${_cmk_tool}_EXECUTABLE _cmk_entry)
  find_program(${_cmk_entry} ${_cmk_tool} HINTS ${ICU_ROOT} ENV ICU_ROOT PATH_SUFFIXES bin sbin)
  mark_as_advanced(${_cmk_entry})
endforeach()

unset(ICU_LIBRARY)
foreach(_cmk_component IN LISTS ICU_FIND_COMPONENTS)
  string(TOUPPER ICU_${_cmk_component} _cmk_stem)
  # Two components have a second, shorter name.
  string(REGEX REPLACE "^in$" i18n _cmk_name ${_cmk_component})
  string(REGEX REPLACE "^dt$" data _cmk_name ${_cmk_name})
  if(WIN32)
    string(REGEX REPLACE "^i18n$" in _cmk_name ${_cmk_name})
    string(REGEX REPLACE "^data$" dt _cmk_name ${_cmk_name})
  endif()
  find_library(${_cmk_stem}_LIBRARY_RELEASE icu${_cmk_name} HINTS ${ICU_ROOT} ENV ICU_ROOT PATH_SUFFIXES lib)
  find_library(${_cmk_stem}_LIBRARY_DEBUG icu${_cmk_name}d HINTS ${ICU_ROOT} ENV ICU_ROOT PATH_SUFFIXES lib)
  select_library_configurations(${_cmk_stem})
  if(${_cmk_stem}_LIBRARY)
    set(${_cmk_stem}_FOUND ON)
    set(ICU_${_cmk_component}_FOUND ON)
    list(APPEND ICU_LIBRARY ${${_cmk_stem}_LIBRARY})
  endif()
endforeach()
find_package_handle_standard_args(ICU REQUIRED_VARS ICU_INCLUDE_DIR ICU_LIBRARY VERSION_VAR ICU_VERSION HANDLE_COMPONENTS)
if(NOT ICU_FOUND)
  return()
endif()

set(ICU_INCLUDE_DIRS "${ICU_INCLUDE_DIR}")
set(ICU_LIBRARIES ${ICU_LIBRARY})
foreach(_cmk_component IN LISTS ICU_FIND_COMPONENTS)
  string(TOUPPER ICU_${_cmk_component} _cmk_stem)
  if(ICU_${_cmk_component}_FOUND AND NOT TARGET ICU::${_cmk_component})
    _cmk_import(ICU::${_cmk_component} FILE "${${_cmk_stem}_LIBRARY}" CONFIGS ${_cmk_stem}_LIBRARY
      LANGUAGE CXX CONFIG_LANGUAGE CXX INCLUDE "${ICU_INCLUDE_DIR}")
    if(_cmk_component STREQUAL "uc")
      set_property(TARGET ICU::uc PROPERTY INTERFACE_LINK_LIBRARIES ${CMAKE_DL_LIBS})
    endif()
  endif()
endforeach()
