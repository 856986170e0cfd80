find_path(Bell_INCLUDE_DIR bell.h)
file(READ "${Bell_INCLUDE_DIR}/bell.h" _bell_header)
include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Bell REQUIRED_VARS Bell_INCLUDE_DIR)
