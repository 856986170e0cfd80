#.rst:
# FindGit
# -------
#
# Finds ``git``. Sets ``Git_FOUND``, ``Git_VERSION`` and ``GIT_EXECUTABLE``, and in a project
# makes ``Git::Git``.

include(Internal/Find)

_cmk_program_files(_cmk_folders Git/cmd)
find_program(GIT_EXECUTABLE git PATHS ${_cmk_folders})
mark_as_advanced(GIT_EXECUTABLE)
if(GIT_EXECUTABLE)
  execute_process(COMMAND "${GIT_EXECUTABLE}" --version OUTPUT_VARIABLE _cmk_banner ERROR_QUIET)
  if(_cmk_banner MATCHES "version ([0-9][^\n]*)")
    set(Git_VERSION "${CMAKE_MATCH_1}")
    set(GIT_VERSION_STRING "${CMAKE_MATCH_1}")
  endif()
  get_property(_cmk_role GLOBAL PROPERTY CMAKE_ROLE)
  if(_cmk_role STREQUAL "PROJECT")
    _cmk_import_program(Git::Git "${GIT_EXECUTABLE}")
  endif()
endif()
find_package_handle_standard_args(Git REQUIRED_VARS GIT_EXECUTABLE VERSION_VAR Git_VERSION)
