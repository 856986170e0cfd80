#.rst:
# FindFontconfig
# --------------
#
# Finds Fontconfig. Sets ``Fontconfig_FOUND``, ``Fontconfig_VERSION``,
# ``Fontconfig_INCLUDE_DIRS`` and ``Fontconfig_LIBRARIES``, and makes
# ``Fontconfig::Fontconfig``.

include(Internal/Find)
_cmk_ask_pkg_config(PC_Fontconfig fontconfig)

_cmk_find_header(Fontconfig_INCLUDE_DIR fontconfig/fontconfig.h HINTS ${PC_Fontconfig_INCLUDE_DIRS})
_cmk_find_library(OFF Fontconfig_LIBRARY fontconfig PATHS ${PC_Fontconfig_LIBRARY_DIRS})
_cmk_header_version(Fontconfig_VERSION "${Fontconfig_INCLUDE_DIR}/fontconfig/fontconfig.h" FC_MAJOR FC_MINOR FC_REVISION)
set(Fontconfig_COMPILE_OPTIONS ${PC_Fontconfig_CFLAGS_OTHER})

find_package_handle_standard_args(Fontconfig REQUIRED_VARS Fontconfig_LIBRARY Fontconfig_INCLUDE_DIR
  VERSION_VAR Fontconfig_VERSION)
if(Fontconfig_FOUND)
  set(Fontconfig_INCLUDE_DIRS "${Fontconfig_INCLUDE_DIR}")
  set(Fontconfig_LIBRARIES "${Fontconfig_LIBRARY}")
  _cmk_import(Fontconfig::Fontconfig FILE "${Fontconfig_LIBRARY}" INCLUDE "${Fontconfig_INCLUDE_DIR}"
    OPTIONS ${Fontconfig_COMPILE_OPTIONS})
endif()
