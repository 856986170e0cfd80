#.rst:
# FindLAPACK
# ----------
#
# Finds LAPACK in OpenBLAS, or the reference library. Sets ``LAPACK_FOUND`` and
# ``LAPACK_LIBRARIES``, and makes ``LAPACK::LAPACK``. It reads the same settings as FindBLAS.

include(Internal/Find)

if(LAPACK_FIND_QUIETLY)
  find_package(BLAS QUIET)
else()
  find_package(BLAS)
endif()

set(LAPACK_LIBRARIES "")
set(_cmk_own "")
if(BLAS_FOUND)
  _cmk_links(LAPACK_WORKS cheev_ ${BLAS_LIBRARIES} -lm -ldl)
  if(LAPACK_WORKS)
    if(BLA_VENDOR STREQUAL "All")
      set(_cmk_own ${CMAKE_THREAD_LIBS_INIT} -lm -ldl)
    endif()
    set(LAPACK_LIBRARIES ${BLAS_LIBRARIES} ${_cmk_own})
  else()
    _cmk_find_library(BLA_STATIC LAPACK_lapack_LIBRARY NAMES lapack PATHS ENV LD_LIBRARY_PATH)
    if(LAPACK_lapack_LIBRARY)
      _cmk_links(LAPACK_lapack_WORKS cheev_ "${LAPACK_lapack_LIBRARY}" ${BLAS_LIBRARIES})
    endif()
    if(LAPACK_lapack_WORKS)
      set(_cmk_own "${LAPACK_lapack_LIBRARY}")
      set(LAPACK_LIBRARIES ${_cmk_own} ${BLAS_LIBRARIES})
    endif()
  endif()
endif()

find_package_handle_standard_args(LAPACK REQUIRED_VARS LAPACK_LIBRARIES)
if(LAPACK_FOUND)
  _cmk_import(LAPACK::LAPACK LINK ${_cmk_own} BLAS::BLAS)
endif()
