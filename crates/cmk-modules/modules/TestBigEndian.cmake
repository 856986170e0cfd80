#.rst:
# TestBigEndian
# -------------
#
# ``test_big_endian(<result>)`` sets the variable to 1 if the target stores the high byte first,
# and else to 0.

include_guard(GLOBAL)
cmake_policy(VERSION 4.2)

function(test_big_endian result)
  set(order ${CMAKE_C_BYTE_ORDER} ${CMAKE_CXX_BYTE_ORDER})
  if(NOT order)
    message(FATAL_ERROR "test_big_endian() needs C or CXX to be enabled.")
  elseif("BIG_ENDIAN" IN_LIST order)
    set(${result} 1 PARENT_SCOPE)
  else()
    set(${result} 0 PARENT_SCOPE)
  endif()
endfunction()
