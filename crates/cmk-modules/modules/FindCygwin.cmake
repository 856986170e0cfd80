#.rst:
# FindCygwin
# ----------
#
# Finds Cygwin, on Windows. Sets ``Cygwin_FOUND`` and ``CYGWIN_INSTALL_PATH``.

if(WIN32)
  find_path(CYGWIN_INSTALL_PATH Cygwin.bat
    PATHS "[HKLM/SOFTWARE/Cygwin/setup;rootdir]" C:/cygwin64 C:/cygwin)
  mark_as_advanced(CYGWIN_INSTALL_PATH)
endif()
set(Cygwin_FOUND FALSE)
if(CYGWIN_INSTALL_PATH)
  set(Cygwin_FOUND TRUE)
endif()
