find_path(Bell_INCLUDE_DIR bell.h)
include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Bell REQUIRED_VARS Bell_INCLUDE_DIR)
set(Bell_INCLUDE_DIRS "${Bell_INCLUDE_DIR}")
