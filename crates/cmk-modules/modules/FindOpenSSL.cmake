#.rst:
# FindOpenSSL
# -----------
#
# Finds OpenSSL, with the components ``Crypto`` and ``SSL``. Sets ``OpenSSL_FOUND``,
# ``OpenSSL_VERSION``, ``OPENSSL_INCLUDE_DIR`` and ``OPENSSL_LIBRARIES``, and makes
# ``OpenSSL::Crypto``, ``OpenSSL::SSL`` and ``OpenSSL::applink``. Reads ``OPENSSL_ROOT_DIR``
# and ``OPENSSL_USE_STATIC_LIBS``.

include(Internal/Find)
_cmk_ask_pkg_config(_OPENSSL openssl)

set(_cmk_installer OpenSSL-Win64)
if(CMAKE_SIZEOF_VOID_P EQUAL 4)
  set(_cmk_installer OpenSSL-Win32)
endif()
_cmk_program_files(_cmk_folders OpenSSL ${_cmk_installer})
find_path(OPENSSL_INCLUDE_DIR openssl/ssl.h
  HINTS ${OPENSSL_ROOT_DIR} ENV OPENSSL_ROOT_DIR ${_OPENSSL_INCLUDE_DIRS} PATHS ${_cmk_folders} PATH_SUFFIXES include)
mark_as_advanced(OPENSSL_INCLUDE_DIR)
foreach(_cmk_component Crypto SSL)
  string(TOUPPER OPENSSL_${_cmk_component} _cmk_stem)
  string(TOLOWER ${_cmk_component} _cmk_name)
  set(_cmk_inside lib lib64)
  if(MSVC)
    # The installers keep a build for each processor and runtime.
    list(PREPEND _cmk_inside lib/VC/${MSVC_C_ARCHITECTURE_ID}/MD lib/VC/${MSVC_CXX_ARCHITECTURE_ID}/MD)
  endif()
  if(MSVC AND OPENSSL_USE_STATIC_LIBS)
    list(PREPEND _cmk_name ${_cmk_name}_static)
  endif()
  _cmk_find_library(OPENSSL_USE_STATIC_LIBS ${_cmk_stem}_LIBRARY NAMES ${_cmk_name}
    HINTS ${OPENSSL_ROOT_DIR} ENV OPENSSL_ROOT_DIR ${_OPENSSL_LIBRARY_DIRS} PATHS ${_cmk_folders}
    PATH_SUFFIXES ${_cmk_inside})
  set(${_cmk_stem}_LIBRARIES ${${_cmk_stem}_LIBRARY})
  set(OpenSSL_${_cmk_component}_FOUND FALSE)
  if(OPENSSL_INCLUDE_DIR AND ${_cmk_stem}_LIBRARY)
    set(OpenSSL_${_cmk_component}_FOUND TRUE)
  endif()
endforeach()

# A static library does not bring its own dependencies.
set(_cmk_needs "")
set(_cmk_needed_targets "")
if(WIN32 AND OPENSSL_USE_STATIC_LIBS)
  set(_cmk_needed_targets ws2_32 crypt32)
elseif(OPENSSL_CRYPTO_LIBRARY MATCHES "\\.a$" AND NOT WIN32)
  if("z" IN_LIST _OPENSSL_STATIC_LIBRARIES)
    find_package(ZLIB)
    list(APPEND _cmk_needs ${ZLIB_LIBRARIES})
    list(APPEND _cmk_needed_targets ZLIB::ZLIB)
  endif()
  find_package(Threads)
  list(APPEND _cmk_needs ${CMAKE_THREAD_LIBS_INIT} ${CMAKE_DL_LIBS})
  list(APPEND _cmk_needed_targets Threads::Threads ${CMAKE_DL_LIBS})
  list(APPEND OPENSSL_CRYPTO_LIBRARIES ${_cmk_needs})
  list(APPEND OPENSSL_SSL_LIBRARIES ${_cmk_needs})
endif()
set(OPENSSL_LIBRARIES ${OPENSSL_SSL_LIBRARY} ${OPENSSL_CRYPTO_LIBRARY} ${_cmk_needs})

_cmk_header_macro(_cmk_version "${OPENSSL_INCLUDE_DIR}/openssl/opensslv.h" OPENSSL_VERSION_STR)
if(NOT _cmk_version)
  _cmk_header_macro(_cmk_version "${OPENSSL_INCLUDE_DIR}/openssl/opensslv.h" OPENSSL_VERSION_TEXT)
endif()
if("${_cmk_version}" MATCHES "([0-9]+)\\.([0-9]+)\\.([0-9]+)[a-z]*")
  set(OpenSSL_VERSION "${CMAKE_MATCH_0}")
  set(OPENSSL_VERSION "${CMAKE_MATCH_0}")
  set(OPENSSL_VERSION_MAJOR "${CMAKE_MATCH_1}")
  set(OPENSSL_VERSION_MINOR "${CMAKE_MATCH_2}")
  set(OPENSSL_VERSION_FIX "${CMAKE_MATCH_3}")
endif()

find_package_handle_standard_args(OpenSSL REQUIRED_VARS OPENSSL_CRYPTO_LIBRARY OPENSSL_INCLUDE_DIR
  VERSION_VAR OpenSSL_VERSION HANDLE_VERSION_RANGE HANDLE_COMPONENTS)

if(OpenSSL_FOUND)
  _cmk_import(OpenSSL::Crypto FILE "${OPENSSL_CRYPTO_LIBRARY}" LANGUAGE C
    INCLUDE "${OPENSSL_INCLUDE_DIR}" LINK ${_cmk_needed_targets})
  if(OPENSSL_SSL_LIBRARY)
    _cmk_import(OpenSSL::SSL FILE "${OPENSSL_SSL_LIBRARY}" LANGUAGE C
      INCLUDE "${OPENSSL_INCLUDE_DIR}" LINK OpenSSL::Crypto ${_cmk_needed_targets})
  endif()
  _cmk_import(OpenSSL::applink)
endif()
