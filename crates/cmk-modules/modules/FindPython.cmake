#.rst:
# FindPython
# ----------
#
# Finds CPython, with the components ``Interpreter``, ``Development``, ``Development.Module``,
# ``Development.SABIModule``, ``Development.Embed`` and ``NumPy``. Sets ``Python_FOUND``,
# ``Python_VERSION``, ``Python_EXECUTABLE``, ``Python_STDLIB``, ``Python_SITELIB``,
# ``Python_SOABI``, ``Python_INCLUDE_DIRS`` and ``Python_LIBRARIES``. Makes
# ``Python::Interpreter``, ``Python::Module``, ``Python::SABIModule``, ``Python::Python`` and
# ``Python::NumPy``, and defines ``Python_add_library()``.
#
# Reads ``Python_ROOT_DIR``, ``Python_USE_STATIC_LIBS``, ``Python_FIND_STRATEGY``,
# ``Python_FIND_VIRTUALENV`` and ``Python_FIND_UNVERSIONED_NAMES``. Every component needs an
# interpreter that runs on this machine.

include(Internal/Python)
_cmk_find_python(Python "")

function(Python_add_library)
  _cmk_python_add_library(Python ${ARGV})
endfunction()
