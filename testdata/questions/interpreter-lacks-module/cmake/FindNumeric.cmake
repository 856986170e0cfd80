find_program(SNAKE snake)
execute_process(COMMAND "${SNAKE}" -c "import numeric; print(numeric.include())"
  OUTPUT_VARIABLE _folder ERROR_QUIET)
find_path(Numeric_INCLUDE_DIR numeric/array.h HINTS "${_folder}")
include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Numeric REQUIRED_VARS Numeric_INCLUDE_DIR)
