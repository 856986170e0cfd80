#.rst:
# FindBoost
# ---------
#
# Finds Boost 1.70 or later through its own Config file, and adds the older variables; policy
# CMP0167 withdraws it. Sets ``Boost_FOUND``, ``Boost_VERSION``, ``Boost_INCLUDE_DIRS``,
# ``Boost_LIBRARY_DIRS``, ``Boost_LIBRARIES`` and ``Boost_<COMPONENT>_LIBRARY``. Reads
# ``BOOST_ROOT``.
#
# Without a Config file, or with ``Boost_NO_BOOST_CMAKE``, it finds only the headers, as
# ``Boost::headers`` and ``Boost::boost``.

include(Internal/Find)

if(NOT Boost_NO_BOOST_CMAKE)
  find_package(Boost QUIET NO_MODULE HINTS ${BOOST_ROOT} ENV BOOST_ROOT)
  mark_as_advanced(Boost_DIR)
endif()

if(Boost_DIR AND NOT Boost_NO_BOOST_CMAKE)
  find_package_handle_standard_args(Boost CONFIG_MODE HANDLE_COMPONENTS)
  set(Boost_LIBRARY_DIRS "")
  foreach(_cmk_component IN LISTS Boost_FIND_COMPONENTS)
    if(TARGET Boost::${_cmk_component})
      get_property(_cmk_file TARGET Boost::${_cmk_component} PROPERTY IMPORTED_LOCATION_RELEASE)
      get_filename_component(_cmk_folder "${_cmk_file}" DIRECTORY)
      list(APPEND Boost_LIBRARY_DIRS ${_cmk_folder})
    endif()
  endforeach()
  list(REMOVE_DUPLICATES Boost_LIBRARY_DIRS)
  set(Boost_INCLUDE_DIR ${Boost_INCLUDE_DIRS})
else()
  _cmk_find_header(Boost_INCLUDE_DIR boost/version.hpp
    HINTS ${BOOST_INCLUDEDIR} ${BOOST_ROOT} ENV BOOST_ROOT PATH_SUFFIXES include)
  _cmk_header_macro(_cmk_number "${Boost_INCLUDE_DIR}/boost/version.hpp" BOOST_VERSION)
  if(_cmk_number)
    math(EXPR Boost_VERSION_MAJOR "${_cmk_number} / 100000")
    math(EXPR Boost_VERSION_MINOR "${_cmk_number} / 100 % 1000")
    math(EXPR Boost_VERSION_PATCH "${_cmk_number} % 100")
    set(Boost_VERSION ${Boost_VERSION_MAJOR}.${Boost_VERSION_MINOR}.${Boost_VERSION_PATCH})
  endif()
  find_package_handle_standard_args(Boost REQUIRED_VARS Boost_INCLUDE_DIR VERSION_VAR Boost_VERSION HANDLE_COMPONENTS
    REASON_FAILURE_MESSAGE "cmk-eval's own FindBoost finds libraries only through a Config file. Use --cmake-root for CMake's.")
  if(Boost_FOUND)
    set(Boost_INCLUDE_DIRS "${Boost_INCLUDE_DIR}")
    set(Boost_LIBRARIES "")
    _cmk_import(Boost::headers INCLUDE "${Boost_INCLUDE_DIR}")
    _cmk_import(Boost::boost LINK Boost::headers)
    _cmk_import(Boost::diagnostic_definitions)
    _cmk_import(Boost::disable_autolinking)
    _cmk_import(Boost::dynamic_linking DEFINE BOOST_ALL_DYN_LINK)
  endif()
endif()

if(Boost_FOUND)
  set(Boost_VERSION_STRING ${Boost_VERSION})
  set(Boost_MAJOR_VERSION ${Boost_VERSION_MAJOR})
  set(Boost_MINOR_VERSION ${Boost_VERSION_MINOR})
  set(Boost_SUBMINOR_VERSION ${Boost_VERSION_PATCH})
  set(Boost_LIB_VERSION ${Boost_VERSION_MAJOR}_${Boost_VERSION_MINOR})
  math(EXPR Boost_VERSION_MACRO "${Boost_VERSION_MAJOR} * 100000 + ${Boost_VERSION_MINOR} * 100 + ${Boost_VERSION_PATCH}")
endif()
