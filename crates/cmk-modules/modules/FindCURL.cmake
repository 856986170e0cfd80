#.rst:
# FindCURL
# --------
#
# Finds libcurl, through its own Config file unless ``CURL_NO_CURL_CMAKE`` is on. Components
# are protocols and features, such as ``HTTPS``. Sets ``CURL_FOUND``, ``CURL_VERSION``,
# ``CURL_INCLUDE_DIRS`` and ``CURL_LIBRARIES``, and makes ``CURL::libcurl``. Reads
# ``CURL_USE_STATIC_LIBS``.

include(Internal/Find)

if(NOT CURL_NO_CURL_CMAKE)
  find_package(CURL QUIET NO_MODULE)
  mark_as_advanced(CURL_DIR)
  if(CURL_FOUND)
    set(CURL_VERSION_STRING "${CURL_VERSION}")
    find_package_handle_standard_args(CURL CONFIG_MODE HANDLE_COMPONENTS)
    return()
  endif()
endif()

_cmk_ask_pkg_config(PC_CURL libcurl)
find_path(CURL_INCLUDE_DIR curl/curl.h HINTS ${PC_CURL_INCLUDE_DIRS})
mark_as_advanced(CURL_INCLUDE_DIR)
if(NOT CURL_LIBRARY)
  _cmk_on_windows(_cmk_names curl_imp curl_a)
  _cmk_find_library(CURL_USE_STATIC_LIBS CURL_LIBRARY_RELEASE NAMES curl ${_cmk_names} HINTS ${PC_CURL_LIBRARY_DIRS})
  _cmk_on_windows(_cmk_names curl-d_imp curl_a_debug)
  _cmk_find_library(CURL_USE_STATIC_LIBS CURL_LIBRARY_DEBUG NAMES curl-d ${_cmk_names} HINTS ${PC_CURL_LIBRARY_DIRS})
  select_library_configurations(CURL)
endif()
_cmk_header_macro(CURL_VERSION "${CURL_INCLUDE_DIR}/curl/curlver.h" LIBCURL_VERSION)
set(CURL_VERSION_STRING ${CURL_VERSION})

if(CURL_FIND_COMPONENTS AND PC_CURL_FOUND)
  pkg_get_variable(CURL_SUPPORTED_PROTOCOLS libcurl supported_protocols)
  pkg_get_variable(CURL_SUPPORTED_FEATURES libcurl supported_features)
  string(REPLACE " " ";" _cmk_supported "${CURL_SUPPORTED_PROTOCOLS};${CURL_SUPPORTED_FEATURES}")
  foreach(_cmk_component IN LISTS CURL_FIND_COMPONENTS)
    set(CURL_${_cmk_component}_FOUND FALSE)
    if(_cmk_component IN_LIST _cmk_supported)
      set(CURL_${_cmk_component}_FOUND TRUE)
    endif()
  endforeach()
endif()
find_package_handle_standard_args(CURL REQUIRED_VARS CURL_LIBRARY CURL_INCLUDE_DIR
  VERSION_VAR CURL_VERSION HANDLE_COMPONENTS)

if(CURL_FOUND)
  set(CURL_INCLUDE_DIRS "${CURL_INCLUDE_DIR}")
  set(CURL_LIBRARIES ${CURL_LIBRARY})
  set(_cmk_link ${PC_CURL_LINK_LIBRARIES})
  if(CURL_USE_STATIC_LIBS AND MSVC AND NOT PC_CURL_FOUND)
    set(_cmk_link normaliz.lib ws2_32.lib wldap32.lib)
  elseif(CURL_USE_STATIC_LIBS)
    set(_cmk_link ${PC_CURL_STATIC_LDFLAGS})
  endif()
  _cmk_import(CURL::libcurl FILE "${CURL_LIBRARY}" CONFIGS CURL_LIBRARY LANGUAGE C
    INCLUDE "${CURL_INCLUDE_DIR}" LINK ${_cmk_link})
  if(CURL_USE_STATIC_LIBS)
    set_property(TARGET CURL::libcurl PROPERTY INTERFACE_COMPILE_DEFINITIONS CURL_STATICLIB)
  endif()
endif()
