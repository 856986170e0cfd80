find_path(Bell_INCLUDE_DIR bell.h)
message(STATUS "Looking for Bell")
include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Bell REQUIRED_VARS Bell_INCLUDE_DIR)
