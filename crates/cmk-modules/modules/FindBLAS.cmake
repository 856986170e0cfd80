#.rst:
# FindBLAS
# --------
#
# Finds OpenBLAS or the reference BLAS. Sets ``BLAS_FOUND`` and ``BLAS_LIBRARIES``, and makes
# ``BLAS::BLAS``. ``BLA_VENDOR`` may be ``All``, ``OpenBLAS`` or ``Generic``; ``BLA_STATIC``
# and ``BLA_SIZEOF_INTEGER`` are read too. Other vendors need CMake's own module.

include(Internal/Find)

if(DEFINED ENV{BLA_VENDOR})
  set(BLA_VENDOR "$ENV{BLA_VENDOR}")
elseif(NOT BLA_VENDOR)
  set(BLA_VENDOR All)
endif()
set(_cmk_reason "")
if(BLA_VENDOR STREQUAL "All")
  set(_cmk_names openblas blas)
  find_package(Threads)
elseif(BLA_VENDOR STREQUAL "OpenBLAS")
  set(_cmk_names openblas)
elseif(BLA_VENDOR STREQUAL "Generic")
  set(_cmk_names blas)
else()
  set(_cmk_names "")
  set(_cmk_reason "cmk-eval's own FindBLAS does not know ${BLA_VENDOR}. Use --cmake-root for CMake's.")
endif()
if(BLA_SIZEOF_INTEGER EQUAL 8)
  list(TRANSFORM _cmk_names APPEND 64)
endif()

set(BLAS_LIBRARIES "")
foreach(_cmk_name IN LISTS _cmk_names)
  _cmk_find_library(BLA_STATIC BLAS_${_cmk_name}_LIBRARY NAMES ${_cmk_name} PATHS ENV LD_LIBRARY_PATH PATH_SUFFIXES openblas)
  if(BLAS_${_cmk_name}_LIBRARY)
    set(_cmk_link "${BLAS_${_cmk_name}_LIBRARY}")
    if(BLA_STATIC)
      list(APPEND _cmk_link ${CMAKE_THREAD_LIBS_INIT} -lm)
    endif()
    _cmk_links(BLAS_${_cmk_name}_WORKS sgemm_ ${_cmk_link})
    if(BLAS_${_cmk_name}_WORKS)
      set(BLAS_LIBRARIES ${_cmk_link})
      break()
    endif()
  endif()
endforeach()

find_package_handle_standard_args(BLAS REQUIRED_VARS BLAS_LIBRARIES REASON_FAILURE_MESSAGE "${_cmk_reason}")
if(BLAS_FOUND)
  _cmk_import(BLAS::BLAS LINK ${BLAS_LIBRARIES})
endif()
