#.rst:
# InstallRequiredSystemLibraries
# ------------------------------
#
# Installs the files in ``CMAKE_INSTALL_SYSTEM_RUNTIME_LIBS``, unless
# ``CMAKE_INSTALL_SYSTEM_RUNTIME_LIBS_SKIP`` is on. Reads ``CMAKE_INSTALL_SYSTEM_RUNTIME_DESTINATION``
# and ``CMAKE_INSTALL_SYSTEM_RUNTIME_COMPONENT``. It does not look for MSVC's or Intel's libraries.

if(NOT CMAKE_INSTALL_SYSTEM_RUNTIME_LIBS OR CMAKE_INSTALL_SYSTEM_RUNTIME_LIBS_SKIP)
  return()
endif()
block()
  set(destination lib)
  if(CMAKE_INSTALL_SYSTEM_RUNTIME_DESTINATION)
    set(destination "${CMAKE_INSTALL_SYSTEM_RUNTIME_DESTINATION}")
  elseif(WIN32)
    set(destination bin)
  endif()
  set(component "")
  if(CMAKE_INSTALL_SYSTEM_RUNTIME_COMPONENT)
    set(component COMPONENT "${CMAKE_INSTALL_SYSTEM_RUNTIME_COMPONENT}")
  endif()
  install(PROGRAMS ${CMAKE_INSTALL_SYSTEM_RUNTIME_LIBS} DESTINATION "${destination}" ${component})
endblock()
