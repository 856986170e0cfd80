find_path(Bell_INCLUDE_DIR bell.h)
set(Bell_VERSION 2.4)
include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Bell REQUIRED_VARS Bell_INCLUDE_DIR VERSION_VAR Bell_VERSION)
