# Lasts to the end of this file.
cmake_policy(VERSION 3.15)
function(gear_report)
  cmake_policy(GET CMP0126 setting)
  message(STATUS "in its function: [${setting}]")
endfunction()
