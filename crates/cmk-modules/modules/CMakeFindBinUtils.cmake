# The binary tools that go with the compiler.

foreach(_cmk_tool ar ranlib strip ld nm objdump objcopy readelf)
  string(TOUPPER "CMAKE_${_cmk_tool}" _cmk_name)
  string(REPLACE "_LD" "_LINKER" _cmk_name "${_cmk_name}")
  find_program(${_cmk_name} NAMES ${_CMAKE_TOOLCHAIN_PREFIX}${_cmk_tool} ${_cmk_tool}
    HINTS ${_CMAKE_TOOLCHAIN_LOCATION} NO_CMAKE_PATH NO_CMAKE_ENVIRONMENT_PATH)
  mark_as_advanced(${_cmk_name})
endforeach()
