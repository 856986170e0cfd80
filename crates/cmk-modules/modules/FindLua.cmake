#.rst:
# FindLua
# -------
#
# Finds the newest Lua 5 that fits the request, also under the environment's ``LUA_DIR``. Sets
# ``Lua_FOUND``, ``Lua_VERSION`` with its ``_MAJOR``, ``_MINOR`` and ``_PATCH``,
# ``LUA_INCLUDE_DIR`` and ``LUA_LIBRARIES``.

include(Internal/Find)

# Sets <result> to the version that the lua.h in a folder states.
function(_cmk_lua_version result folder)
  _cmk_header_version(version "${folder}/lua.h" LUA_VERSION_MAJOR_N LUA_VERSION_MINOR_N LUA_VERSION_RELEASE_N)
  if(NOT version)
    _cmk_header_version(version "${folder}/lua.h" LUA_VERSION_MAJOR LUA_VERSION_MINOR LUA_VERSION_RELEASE)
  endif()
  if(NOT version)
    _cmk_header_macro(version "${folder}/lua.h" LUA_RELEASE)
  endif()
  string(REGEX MATCH "[0-9.]+" version "${version}")
  set(${result} ${version} PARENT_SCOPE)
endfunction()

function(_cmk_lua_fits verdict folder)
  _cmk_lua_version(version "${folder}")
  find_package_check_version("${version}" fits HANDLE_VERSION_RANGE)
  set(${verdict} ${fits} PARENT_SCOPE)
endfunction()

function(_cmk_lua_header)
  set(folders "")
  foreach(minor 5 4 3 2 1 0)
    list(APPEND folders lua5${minor} lua5.${minor} lua-5.${minor})
  endforeach()
  list(APPEND folders lua)
  list(TRANSFORM folders PREPEND include/ OUTPUT_VARIABLE below_prefix)
  set(search LUA_INCLUDE_DIR lua.h HINTS ENV LUA_DIR PATH_SUFFIXES ${folders} ${below_prefix} include)
  _cmk_find_header(${search} VALIDATOR _cmk_lua_fits)
  # A copy that does not fit still lets the message name the version that is there.
  _cmk_find_header(${search})
endfunction()

_cmk_lua_header()
_cmk_lua_version(Lua_VERSION "${LUA_INCLUDE_DIR}")
set(LUA_VERSION_STRING ${Lua_VERSION})
string(REPLACE . ";" _cmk_parts "${Lua_VERSION}")
foreach(_cmk_part MAJOR MINOR PATCH)
  list(POP_FRONT _cmk_parts Lua_VERSION_${_cmk_part})
  set(LUA_VERSION_${_cmk_part} ${Lua_VERSION_${_cmk_part}})
endforeach()

set(_cmk_release ${Lua_VERSION_MAJOR}.${Lua_VERSION_MINOR})
_cmk_find_library(OFF LUA_LIBRARY
  NAMES lua${Lua_VERSION_MAJOR}${Lua_VERSION_MINOR} lua${_cmk_release} lua-${_cmk_release} lua.${_cmk_release} lua
  NAMES_PER_DIR HINTS ENV LUA_DIR PATH_SUFFIXES lib)
if(LUA_LIBRARY)
  set(LUA_LIBRARIES "${LUA_LIBRARY}")
  if(UNIX AND NOT APPLE)
    _cmk_find_library(OFF LUA_MATH_LIBRARY m)
    list(APPEND LUA_LIBRARIES "${LUA_MATH_LIBRARY}")
    if(LUA_LIBRARY MATCHES "\\.a$")
      list(APPEND LUA_LIBRARIES ${CMAKE_DL_LIBS})
    endif()
  endif()
endif()
find_package_handle_standard_args(Lua REQUIRED_VARS LUA_LIBRARIES LUA_INCLUDE_DIR VERSION_VAR Lua_VERSION)
