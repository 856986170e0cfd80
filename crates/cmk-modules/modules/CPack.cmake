#.rst:
# CPack
# -----
#
# Lets a project that makes installers be evaluated. ``cpack_add_component()``,
# ``cpack_add_component_group()``, ``cpack_add_install_type()`` and ``cpack_configure_downloads()``
# are accepted. They speak only to ``cpack``, and no ``CPackConfig.cmake`` is written for it.

include_guard(GLOBAL)
foreach(_cpack_command IN ITEMS add_component add_component_group add_install_type configure_downloads)
  function(cpack_${_cpack_command} name)
  endfunction()
endforeach()
unset(_cpack_command)
