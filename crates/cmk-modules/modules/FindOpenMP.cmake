#.rst:
# FindOpenMP
# ----------
#
# Finds OpenMP for GCC and Clang, with the components ``C`` and ``CXX``. Sets ``OpenMP_FOUND``
# and ``OpenMP_VERSION``, and for each language ``OpenMP_<lang>_FOUND``, ``_FLAGS``,
# ``_LIB_NAMES``, ``_LIBRARIES``, ``_SPEC_DATE`` and ``_VERSION``. Makes
# ``OpenMP::OpenMP_<lang>``.

include(Internal/Find)

# Builds a program with the flag, and reads the date of the specification out of it and the
# libraries that the flag adds out of the link line.
function(_cmk_probe_openmp lang)
  set(flag -fopenmp)
  if(CMAKE_${lang}_COMPILER_ID MATCHES "Clang")
    set(flag -fopenmp=libomp)
  endif()
  string(TOLOWER ${lang} extension)
  set(program [[
#include <omp.h>
#define TEXT(x) #x
#define SPELL(x) TEXT(x)
const char date[] = "openmp-date:" SPELL(_OPENMP);
int main(int count, char **words) { (void)words; return date[count] + omp_get_max_threads(); }
]])
  set(binary "${CMAKE_BINARY_DIR}/CMakeFiles/openmp-${extension}")
  try_compile(built SOURCE_FROM_VAR openmp.${extension} program NO_CACHE
    CMAKE_FLAGS -DCOMPILE_DEFINITIONS=${flag} LINK_OPTIONS -v OUTPUT_VARIABLE log COPY_FILE "${binary}")
  set(names "")
  if(built)
    file(STRINGS "${binary}" date REGEX "openmp-date:[0-9]+")
    string(REGEX REPLACE ".*openmp-date:([0-9]+).*" "\\1" date "${date}")
    set(OpenMP_${lang}_SPEC_DATE "${date}" CACHE INTERNAL "")
    string(REGEX MATCHALL " -l[^ \n]+" names "${log}")
    list(TRANSFORM names REPLACE "^ -l" "")
    list(REMOVE_ITEM names ${CMAKE_${lang}_IMPLICIT_LINK_LIBRARIES})
    list(REMOVE_DUPLICATES names)
    string(REGEX MATCHALL " -L[^ \n]+" folders "${log}")
    list(TRANSFORM folders REPLACE "^ -L" "")
  else()
    set(flag NOTFOUND)
    set(names NOTFOUND)
  endif()
  set(OpenMP_${lang}_FLAGS "${flag}" CACHE STRING "The flags that turn OpenMP on.")
  set(OpenMP_${lang}_LIB_NAMES "${names}" CACHE STRING "The libraries that OpenMP needs.")
  mark_as_advanced(OpenMP_${lang}_FLAGS OpenMP_${lang}_LIB_NAMES)
  if(built)
    foreach(name IN LISTS names)
      find_library(OpenMP_${name}_LIBRARY ${name} HINTS ${folders} CMAKE_FIND_ROOT_PATH_BOTH NO_DEFAULT_PATH)
      mark_as_advanced(OpenMP_${name}_LIBRARY)
    endforeach()
  endif()
endfunction()

set(_cmk_dates 199810 200203 200505 200805 201107 201307 201511 201611 201811 202011 202111 202411)
set(_cmk_versions 1.0 2.0 2.5 3.0 3.1 4.0 4.5 5.0 5.0 5.1 5.2 6.0)
set(_cmk_required "")
unset(OpenMP_VERSION)
foreach(_cmk_lang C CXX)
  if(NOT CMAKE_${_cmk_lang}_COMPILER_LOADED OR (OpenMP_FIND_COMPONENTS AND NOT _cmk_lang IN_LIST OpenMP_FIND_COMPONENTS))
    continue()
  endif()
  set(_cmk_stem OpenMP_${_cmk_lang})
  if(NOT DEFINED ${_cmk_stem}_LIB_NAMES)
    _cmk_probe_openmp(${_cmk_lang})
  endif()
  list(FIND _cmk_dates "${${_cmk_stem}_SPEC_DATE}" _cmk_index)
  if(_cmk_index GREATER -1)
    list(GET _cmk_versions ${_cmk_index} ${_cmk_stem}_VERSION)
    string(SUBSTRING ${${_cmk_stem}_VERSION} 0 1 ${_cmk_stem}_VERSION_MAJOR)
    string(SUBSTRING ${${_cmk_stem}_VERSION} 2 1 ${_cmk_stem}_VERSION_MINOR)
  endif()
  set(${_cmk_stem}_FIND_QUIETLY ${OpenMP_FIND_QUIETLY})
  find_package_handle_standard_args(${_cmk_stem} REQUIRED_VARS ${_cmk_stem}_FLAGS ${_cmk_stem}_LIB_NAMES
    VERSION_VAR ${_cmk_stem}_VERSION NAME_MISMATCHED)
  list(APPEND _cmk_required ${_cmk_stem}_FOUND)
  if(${_cmk_stem}_FOUND)
    if(NOT OpenMP_VERSION OR ${_cmk_stem}_VERSION VERSION_LESS OpenMP_VERSION)
      set(OpenMP_VERSION ${${_cmk_stem}_VERSION})
    endif()
    set(${_cmk_stem}_INCLUDE_DIRS "")
    set(${_cmk_stem}_LIBRARIES "")
    foreach(_cmk_name IN LISTS ${_cmk_stem}_LIB_NAMES)
      list(APPEND ${_cmk_stem}_LIBRARIES "${OpenMP_${_cmk_name}_LIBRARY}")
    endforeach()
    _cmk_import(OpenMP::${_cmk_stem} LINK ${${_cmk_stem}_LIBRARIES}
      OPTIONS "$<$<COMPILE_LANGUAGE:${_cmk_lang}>:SHELL:${${_cmk_stem}_FLAGS}>")
  endif()
endforeach()

if(NOT _cmk_required)
  set(_cmk_required CMAKE_C_COMPILER_LOADED)
endif()
find_package_handle_standard_args(OpenMP REQUIRED_VARS ${_cmk_required} VERSION_VAR OpenMP_VERSION HANDLE_COMPONENTS)
