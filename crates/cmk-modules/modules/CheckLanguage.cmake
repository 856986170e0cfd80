#.rst:
# CheckLanguage
# -------------
#
# ``check_language(<lang>)`` caches the language's compiler as ``CMAKE_<LANG>_COMPILER``, or
# ``NOTFOUND`` if a project cannot enable it. It does nothing if that variable is defined.

include_guard(GLOBAL)
cmake_policy(VERSION 4.2)

function(check_language language)
  set(entry CMAKE_${language}_COMPILER)
  if(DEFINED ${entry})
    return()
  endif()
  message(CHECK_START "Looking for a ${language} compiler")

  # A language that cannot be enabled ends the run, so it is tried in a run of its own.
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/Check${language}")
  file(REMOVE_RECURSE "${folder}")
  file(WRITE "${folder}/CMakeLists.txt"
    "cmake_minimum_required(VERSION 3.25)\n"
    "set(CMAKE_MODULE_PATH [==[${CMAKE_MODULE_PATH}]==])\n"
    "project(Trial ${language})\n"
    "file(WRITE \"\${CMAKE_BINARY_DIR}/compiler\" \"\${${entry}}\")\n")
  set(toolchain "")
  if(CMAKE_TOOLCHAIN_FILE)
    set(toolchain "-DCMAKE_TOOLCHAIN_FILE=${CMAKE_TOOLCHAIN_FILE}")
  endif()
  execute_process(COMMAND "${CMAKE_COMMAND}" -S "${folder}" -B "${folder}/build" ${toolchain}
    RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)

  if(status EQUAL 0 AND EXISTS "${folder}/build/compiler")
    file(READ "${folder}/build/compiler" compiler)
    message(CHECK_PASS "${compiler}")
  else()
    set(compiler NOTFOUND)
    message(CHECK_FAIL NOTFOUND)
  endif()
  set(${entry} "${compiler}" CACHE FILEPATH "The ${language} compiler.")
  mark_as_advanced(${entry})
endfunction()
