#.rst:
# FindMPI
# -------
#
# Finds MPI through its compiler wrappers, with the components ``C`` and ``CXX``. Sets
# ``MPI_FOUND`` and ``MPIEXEC_EXECUTABLE``, and for each language ``MPI_<lang>_FOUND``,
# ``_COMPILER``, ``_VERSION``, ``_INCLUDE_DIRS``, ``_COMPILE_DEFINITIONS``,
# ``_COMPILE_OPTIONS``, ``_LINK_FLAGS`` and ``_LIBRARIES``. Makes ``MPI::MPI_<lang>``. Reads
# ``MPI_HOME`` and ``MPI_CXX_SKIP_MPICXX``.
#
# It builds no test program, and an MPI without a wrapper needs CMake's own module.

include(Internal/Wrapper)

find_program(MPIEXEC_EXECUTABLE NAMES mpiexec mpirun srun HINTS ${MPI_HOME} ENV MPI_HOME PATH_SUFFIXES bin)
cmake_host_system_information(RESULT _cmk_cores QUERY NUMBER_OF_PHYSICAL_CORES)
set(MPIEXEC_MAX_NUMPROCS ${_cmk_cores} CACHE STRING "How many processes to start at most.")
set(MPIEXEC_NUMPROC_FLAG -n CACHE STRING "The flag for the number of processes.")
set(MPIEXEC_PREFLAGS "" CACHE STRING "Flags before the program.")
set(MPIEXEC_POSTFLAGS "" CACHE STRING "Flags after the program.")
mark_as_advanced(MPIEXEC_EXECUTABLE MPIEXEC_MAX_NUMPROCS MPIEXEC_NUMPROC_FLAG MPIEXEC_PREFLAGS MPIEXEC_POSTFLAGS)
set(MPIEXEC "${MPIEXEC_EXECUTABLE}")
cmake_path(GET MPIEXEC_EXECUTABLE PARENT_PATH _cmk_bin)

set(_cmk_wrappers_C mpicc)
set(_cmk_wrappers_CXX mpicxx mpic++ mpiCC)
set(_cmk_required "")
foreach(_cmk_lang C CXX)
  if(NOT CMAKE_${_cmk_lang}_COMPILER_LOADED OR (MPI_FIND_COMPONENTS AND NOT _cmk_lang IN_LIST MPI_FIND_COMPONENTS))
    continue()
  endif()
  set(_cmk_stem MPI_${_cmk_lang})
  list(APPEND _cmk_required ${_cmk_stem}_FOUND)
  find_program(${_cmk_stem}_COMPILER NAMES ${_cmk_wrappers_${_cmk_lang}} HINTS ${_cmk_bin})
  mark_as_advanced(${_cmk_stem}_COMPILER)
  set(${_cmk_stem}_LIBRARIES "")
  if(${_cmk_stem}_COMPILER)
    _cmk_ask_wrapper("${${_cmk_stem}_COMPILER}" -show)
    _cmk_find_header(${_cmk_stem}_HEADER_DIR mpi.h HINTS ${_cmk_includes})
    _cmk_header_version(${_cmk_stem}_VERSION "${${_cmk_stem}_HEADER_DIR}/mpi.h" MPI_VERSION MPI_SUBVERSION)
    if("${${_cmk_stem}_VERSION}" MATCHES "^([0-9]+)[.]([0-9]+)")
      set(${_cmk_stem}_VERSION_MAJOR ${CMAKE_MATCH_1})
      set(${_cmk_stem}_VERSION_MINOR ${CMAKE_MATCH_2})
    endif()
    foreach(_cmk_name IN LISTS _cmk_names)
      _cmk_find_library(OFF MPI_${_cmk_name}_LIBRARY ${_cmk_name} HINTS ${_cmk_folders})
      list(APPEND ${_cmk_stem}_LIBRARIES "${MPI_${_cmk_name}_LIBRARY}")
    endforeach()
    if(_cmk_lang STREQUAL "CXX" AND MPI_CXX_SKIP_MPICXX)
      list(APPEND _cmk_definitions MPICH_SKIP_MPICXX OMPI_SKIP_MPICXX _MPICC_H)
    endif()
    set(${_cmk_stem}_INCLUDE_DIRS ${_cmk_includes})
    set(${_cmk_stem}_INCLUDE_PATH ${_cmk_includes})
    set(${_cmk_stem}_COMPILE_DEFINITIONS "${_cmk_definitions}")
    set(${_cmk_stem}_COMPILE_OPTIONS "${_cmk_options}")
    list(JOIN _cmk_link_flags " " ${_cmk_stem}_LINK_FLAGS)
  endif()
  set(${_cmk_stem}_FIND_QUIETLY ${MPI_FIND_QUIETLY})
  set(${_cmk_stem}_FIND_VERSION ${MPI_FIND_VERSION})
  find_package_handle_standard_args(${_cmk_stem} REQUIRED_VARS ${_cmk_stem}_LIBRARIES ${_cmk_stem}_HEADER_DIR
    VERSION_VAR ${_cmk_stem}_VERSION NAME_MISMATCHED)
  if(${_cmk_stem}_FOUND)
    set(MPI_LIBRARIES ${${_cmk_stem}_LIBRARIES})
    set(MPI_INCLUDE_PATH ${_cmk_includes})
    set(MPI_COMPILER "${${_cmk_stem}_COMPILER}")
    string(REGEX REPLACE ".+" "$<HOST_LINK:SHELL:\\0>" _cmk_link_flags "${${_cmk_stem}_LINK_FLAGS}")
    list(TRANSFORM _cmk_options PREPEND "$<$<COMPILE_LANG_AND_ID:CUDA,NVIDIA>:SHELL:-Xcompiler >")
    _cmk_import(MPI::${_cmk_stem} INCLUDE ${_cmk_includes} DEFINE ${_cmk_definitions} OPTIONS ${_cmk_options}
      LINK ${MPI_LIBRARIES} LINK_OPTIONS ${_cmk_link_flags})
  endif()
endforeach()

if(NOT _cmk_required)
  set(_cmk_required MPI_C_FOUND)
endif()
find_package_handle_standard_args(MPI REQUIRED_VARS ${_cmk_required} HANDLE_COMPONENTS)
