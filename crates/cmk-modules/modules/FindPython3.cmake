#.rst:
# FindPython3
# -----------
#
# As FindPython, for version 3 alone. Every name starts with ``Python3``.

include(Internal/Python)
_cmk_find_python(Python3 3)

function(Python3_add_library)
  _cmk_python_add_library(Python3 ${ARGV})
endfunction()
