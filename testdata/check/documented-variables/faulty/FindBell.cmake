#[=[.rst:
Result Variables
^^^^^^^^^^^^^^^^

``Bell_INCLUDE_DIRS``
  Where the headers are.
#]=]
find_path(Bell_INCLUDE_DIR bell.h)
include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Bell REQUIRED_VARS Bell_INCLUDE_DIR)
