# Fills in the flags and rules that neither the toolchain nor the compiler's file has set.

set(_cmk_own CMAKE_${_cmk_lang})
if(UNIX)
  set(${_cmk_own}_OUTPUT_EXTENSION .o)
else()
  set(${_cmk_own}_OUTPUT_EXTENSION .obj)
endif()
if(DEFINED ${_cmk_own}_STANDARD_COMPUTED_DEFAULT)
  set(${_cmk_own}_STANDARD_DEFAULT "${${_cmk_own}_STANDARD_COMPUTED_DEFAULT}")
  set(${_cmk_own}_EXTENSIONS_DEFAULT "${${_cmk_own}_EXTENSIONS_COMPUTED_DEFAULT}")
endif()

# Platforms state these for C alone. @ stands for the language.
foreach(_cmk_name INCLUDE_FLAG_@ EXE_EXPORTS_@_FLAG SHARED_LIBRARY_CREATE_@_FLAGS
    SHARED_LIBRARY_RUNTIME_@_FLAG SHARED_LIBRARY_RUNTIME_@_FLAG_SEP
    SHARED_LIBRARY_RPATH_LINK_@_FLAG SHARED_LIBRARY_SONAME_@_FLAG
    EXE_LINK_STATIC_@_FLAGS SHARED_LIBRARY_LINK_STATIC_@_FLAGS SHARED_MODULE_LINK_STATIC_@_FLAGS
    EXE_LINK_DYNAMIC_@_FLAGS SHARED_LIBRARY_LINK_DYNAMIC_@_FLAGS SHARED_MODULE_LINK_DYNAMIC_@_FLAGS)
  string(REPLACE @ C _cmk_for_c CMAKE_${_cmk_name})
  string(REPLACE @ ${_cmk_lang} _cmk_name CMAKE_${_cmk_name})
  _cmk_default(${_cmk_name} ${${_cmk_for_c}})
endforeach()

# Programs and modules are linked as shared libraries are.
foreach(_cmk_name RUNTIME_${_cmk_lang}_FLAG RUNTIME_${_cmk_lang}_FLAG_SEP RPATH_LINK_${_cmk_lang}_FLAG)
  _cmk_default(CMAKE_EXECUTABLE_${_cmk_name} ${CMAKE_SHARED_LIBRARY_${_cmk_name}})
endforeach()
foreach(_cmk_name ${_cmk_lang}_FLAGS CREATE_${_cmk_lang}_FLAGS)
  _cmk_default(CMAKE_SHARED_MODULE_${_cmk_name} ${CMAKE_SHARED_LIBRARY_${_cmk_name}})
endforeach()

set(_cmk_driver <${_cmk_own}_COMPILER>)
_cmk_default(${_cmk_own}_COMPILE_OBJECT "${_cmk_driver} <DEFINES> <INCLUDES> <FLAGS> -o <OBJECT> -c <SOURCE>")
_cmk_default(${_cmk_own}_LINK_EXECUTABLE "${_cmk_driver} <FLAGS> <LINK_FLAGS> <OBJECTS> -o <TARGET> <LINK_LIBRARIES>")
string(APPEND _cmk_driver " <CMAKE_SHARED_LIBRARY_${_cmk_lang}_FLAGS> <LANGUAGE_COMPILE_FLAGS> <LINK_FLAGS>")
_cmk_default(${_cmk_own}_CREATE_SHARED_LIBRARY
  "${_cmk_driver} <SONAME_FLAG><TARGET_SONAME> -o <TARGET> <OBJECTS> <LINK_LIBRARIES>")
_cmk_default(${_cmk_own}_CREATE_SHARED_MODULE ${${_cmk_own}_CREATE_SHARED_LIBRARY})
_cmk_default(${_cmk_own}_ARCHIVE_CREATE "<CMAKE_AR> qc <TARGET> <LINK_FLAGS> <OBJECTS>")
_cmk_default(${_cmk_own}_ARCHIVE_APPEND "<CMAKE_AR> q <TARGET> <LINK_FLAGS> <OBJECTS>")
_cmk_default(${_cmk_own}_ARCHIVE_FINISH "<CMAKE_RANLIB> <TARGET>")

foreach(_cmk_name driver for_c own name)
  unset(_cmk_${_cmk_name})
endforeach()
