#.rst:
# FindALSA
# --------
#
# Finds libasound. Sets ``ALSA_FOUND``, ``ALSA_VERSION``, ``ALSA_INCLUDE_DIRS`` and
# ``ALSA_LIBRARIES``, and makes ``ALSA::ALSA``.

include(Internal/Find)

_cmk_find_header(ALSA_INCLUDE_DIR alsa/asoundlib.h)
_cmk_find_library(OFF ALSA_LIBRARY asound)
_cmk_header_macro(ALSA_VERSION "${ALSA_INCLUDE_DIR}/alsa/version.h" SND_LIB_VERSION_STR)
set(ALSA_VERSION_STRING ${ALSA_VERSION})

find_package_handle_standard_args(ALSA REQUIRED_VARS ALSA_LIBRARY ALSA_INCLUDE_DIR VERSION_VAR ALSA_VERSION)
if(ALSA_FOUND)
  set(ALSA_INCLUDE_DIRS "${ALSA_INCLUDE_DIR}")
  set(ALSA_LIBRARIES ${ALSA_LIBRARY})
  _cmk_import(ALSA::ALSA FILE "${ALSA_LIBRARY}" INCLUDE "${ALSA_INCLUDE_DIR}")
endif()
