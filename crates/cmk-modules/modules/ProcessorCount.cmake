#.rst:
# ProcessorCount
# --------------
#
# ``ProcessorCount(<result>)`` sets the variable to the number of logical processors.

function(ProcessorCount result)
  cmake_host_system_information(RESULT count QUERY NUMBER_OF_LOGICAL_CORES)
  set(${result} ${count} PARENT_SCOPE)
endfunction()
