find_path(Bell_INCLUDE_DIR bell.h
  PATHS "${CMAKE_CURRENT_LIST_DIR}/../../prefix/include" NO_DEFAULT_PATH)
include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Bell REQUIRED_VARS Bell_INCLUDE_DIR)
