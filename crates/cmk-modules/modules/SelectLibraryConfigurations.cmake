#.rst:
# SelectLibraryConfigurations
# ---------------------------
#
# ``select_library_configurations(<name>)`` makes ``<name>_LIBRARY`` and ``<name>_LIBRARIES``
# out of ``<name>_LIBRARY_RELEASE`` and ``<name>_LIBRARY_DEBUG``, and sets ``<name>_FOUND`` if
# there is one.

macro(select_library_configurations name)
  foreach(_cmk_config RELEASE DEBUG)
    if(NOT ${name}_LIBRARY_${_cmk_config})
      set(${name}_LIBRARY_${_cmk_config} "${name}_LIBRARY_${_cmk_config}-NOTFOUND" CACHE FILEPATH "A library.")
    endif()
    mark_as_advanced(${name}_LIBRARY_${_cmk_config})
  endforeach()

  if(NOT ${name}_LIBRARY_RELEASE AND NOT ${name}_LIBRARY_DEBUG)
    set(${name}_LIBRARY "${name}_LIBRARY-NOTFOUND")
  elseif(NOT ${name}_LIBRARY_RELEASE)
    set(${name}_LIBRARY ${${name}_LIBRARY_DEBUG})
  elseif(NOT ${name}_LIBRARY_DEBUG OR NOT CMAKE_BUILD_TYPE OR ${name}_LIBRARY_DEBUG STREQUAL ${name}_LIBRARY_RELEASE)
    set(${name}_LIBRARY ${${name}_LIBRARY_RELEASE})
  else()
    list(TRANSFORM ${name}_LIBRARY_RELEASE PREPEND "optimized;" OUTPUT_VARIABLE _cmk_release)
    list(TRANSFORM ${name}_LIBRARY_DEBUG PREPEND "debug;" OUTPUT_VARIABLE _cmk_debug)
    set(${name}_LIBRARY ${_cmk_release} ${_cmk_debug})
  endif()
  set(${name}_LIBRARIES "${${name}_LIBRARY}")
  if(${name}_LIBRARY)
    set(${name}_FOUND TRUE)
  endif()
endmacro()
