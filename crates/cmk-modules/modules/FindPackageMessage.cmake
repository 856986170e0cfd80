#.rst:
# FindPackageMessage
# ------------------
#
# ``find_package_message(<name> <text> <details>)`` prints the text unless the search is quiet
# or the details are those of the last run.

function(find_package_message package text details)
  string(REPLACE "\n" "" details "${details}")
  set(entry FIND_PACKAGE_MESSAGE_DETAILS_${package})
  if(NOT ${package}_FIND_QUIETLY AND NOT details STREQUAL "${${entry}}")
    string(STRIP "${text}" text)
    message(STATUS "${text}")
    set(${entry} "${details}" CACHE INTERNAL "What the last search for ${package} found.")
  endif()
endfunction()
