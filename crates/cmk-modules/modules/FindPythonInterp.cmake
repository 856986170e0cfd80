#.rst:
# FindPythonInterp
# ----------------
#
# Finds a Python interpreter; policy CMP0148 withdraws it in favour of FindPython. Sets
# ``PythonInterp_FOUND``, ``PYTHON_EXECUTABLE``, ``PYTHON_VERSION_STRING`` and
# ``PYTHON_VERSION_MAJOR``, ``_MINOR`` and ``_PATCH``. Reads ``Python_ADDITIONAL_VERSIONS``.

include(Internal/Python)

if(PythonInterp_FIND_VERSION_COUNT GREATER 1)
  find_program(PYTHON_EXECUTABLE python${PythonInterp_FIND_VERSION_MAJOR}.${PythonInterp_FIND_VERSION_MINOR})
endif()
if(PythonInterp_FIND_VERSION)
  find_program(PYTHON_EXECUTABLE python${PythonInterp_FIND_VERSION_MAJOR})
endif()
_cmk_python_names("")
list(TRANSFORM Python_ADDITIONAL_VERSIONS PREPEND python OUTPUT_VARIABLE _cmk_additional)
find_program(PYTHON_EXECUTABLE NAMES python ${_cmk_additional} ${_cmk_names})
mark_as_advanced(PYTHON_EXECUTABLE)
if(PYTHON_EXECUTABLE)
  block(PROPAGATE PYTHON_VERSION_STRING PYTHON_VERSION_MAJOR PYTHON_VERSION_MINOR PYTHON_VERSION_PATCH)
    _cmk_python_version(PYTHON_VERSION "${PYTHON_EXECUTABLE}")
    set(PYTHON_VERSION_STRING ${PYTHON_VERSION})
  endblock()
endif()
find_package_handle_standard_args(PythonInterp REQUIRED_VARS PYTHON_EXECUTABLE VERSION_VAR PYTHON_VERSION_STRING)
