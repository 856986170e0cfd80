#.rst:
# FindGettext
# -----------
#
# Finds gettext's tools. Sets ``Gettext_FOUND``, ``Gettext_VERSION``,
# ``GETTEXT_MSGMERGE_EXECUTABLE`` and ``GETTEXT_MSGFMT_EXECUTABLE``. These add the rules that
# compile translations, under the targets ``pofiles``, ``potfiles`` and ``translations``:
#
# * ``gettext_process_po_files(<language> [ALL] [INSTALL_DESTINATION <folder>] PO_FILES <file>...)``
# * ``gettext_process_pot_file(<template> [ALL] [INSTALL_DESTINATION <folder>] LANGUAGES <language>...)``
# * ``gettext_create_translations(<template> [ALL] <file>...)``

include(Internal/Find)

find_program(GETTEXT_MSGMERGE_EXECUTABLE msgmerge)
find_program(GETTEXT_MSGFMT_EXECUTABLE msgfmt)
_cmk_program_version(Gettext_VERSION "${GETTEXT_MSGMERGE_EXECUTABLE}" --version)
set(GETTEXT_VERSION_STRING ${Gettext_VERSION})
find_package_handle_standard_args(Gettext REQUIRED_VARS GETTEXT_MSGMERGE_EXECUTABLE GETTEXT_MSGFMT_EXECUTABLE
  VERSION_VAR Gettext_VERSION)

# Adds the rule for one catalogue, and appends it to `catalogues`. With a <destination>, it is
# installed there as <domain>.mo.
function(_cmk_compile_catalogue source language domain destination)
  cmake_path(GET source STEM LAST_ONLY stem)
  set(catalogue "${CMAKE_CURRENT_BINARY_DIR}/${stem}.gmo")
  add_custom_command(OUTPUT "${catalogue}" DEPENDS "${source}" WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    COMMAND "${GETTEXT_MSGFMT_EXECUTABLE}" -o "${catalogue}" "${source}" VERBATIM)
  if(destination)
    install(FILES "${catalogue}" DESTINATION "${destination}/${language}/LC_MESSAGES" RENAME "${domain}.mo")
  endif()
  set(catalogues ${catalogues} "${catalogue}" PARENT_SCOPE)
endfunction()

# Adds the next of the targets <group>_1, <group>_2 and so on, which builds `catalogues`.
function(_cmk_catalogue_target group by_default)
  if(NOT TARGET ${group})
    add_custom_target(${group})
  endif()
  set(number 1)
  while(TARGET ${group}_${number})
    math(EXPR number "${number} + 1")
  endwhile()
  set(all "")
  if(by_default)
    set(all ALL)
  endif()
  add_custom_target(${group}_${number} ${all} DEPENDS ${catalogues})
  add_dependencies(${group} ${group}_${number})
endfunction()

function(gettext_process_po_files language)
  cmake_parse_arguments(arg ALL INSTALL_DESTINATION PO_FILES ${ARGN})
  set(catalogues "")
  foreach(source IN LISTS arg_PO_FILES)
    cmake_path(GET source STEM LAST_ONLY domain)
    _cmk_compile_catalogue("${source}" "${language}" "${domain}" "${arg_INSTALL_DESTINATION}")
  endforeach()
  _cmk_catalogue_target(pofiles ${arg_ALL})
endfunction()

function(gettext_process_pot_file template)
  cmake_parse_arguments(arg ALL INSTALL_DESTINATION LANGUAGES ${ARGN})
  cmake_path(GET template STEM LAST_ONLY domain)
  set(catalogues "")
  foreach(language IN LISTS arg_LANGUAGES)
    _cmk_compile_catalogue("${CMAKE_CURRENT_BINARY_DIR}/${language}.po" "${language}" "${domain}"
      "${arg_INSTALL_DESTINATION}")
  endforeach()
  _cmk_catalogue_target(potfiles ${arg_ALL})
endfunction()

function(gettext_create_translations template)
  cmake_parse_arguments(arg ALL "" "" ${ARGN})
  cmake_path(GET template STEM LAST_ONLY domain)
  set(catalogues "")
  foreach(source IN LISTS arg_UNPARSED_ARGUMENTS)
    cmake_path(GET source STEM LAST_ONLY language)
    _cmk_compile_catalogue("${source}" "${language}" "${domain}" share/locale)
  endforeach()
  _cmk_catalogue_target(translations ${arg_ALL})
endfunction()
