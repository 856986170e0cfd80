set(_names bell.h)
find_path(Bell_INCLUDE_DIR ${_names})
include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Bell REQUIRED_VARS Bell_INCLUDE_DIR)
