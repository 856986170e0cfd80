#.rst:
# FindJPEG
# --------
#
# Finds libjpeg or libjpeg-turbo. Sets ``JPEG_FOUND``, ``JPEG_VERSION``, ``JPEG_INCLUDE_DIRS``
# and ``JPEG_LIBRARIES``, and makes ``JPEG::JPEG``.

include(Internal/Find)

_cmk_find_header(JPEG_INCLUDE_DIR jpeglib.h)
_cmk_on_windows(_cmk_names jpeg-static)
_cmk_find_configurations(JPEG jpeg ${_cmk_names})
# The version is in a header that may be in a folder for the architecture.
foreach(_cmk_header jpeglib.h jconfig.h ${CMAKE_LIBRARY_ARCHITECTURE}/jconfig.h)
  _cmk_header_macro(JPEG_VERSION "${JPEG_INCLUDE_DIR}/${_cmk_header}" JPEG_LIB_VERSION)
  if(JPEG_VERSION)
    break()
  endif()
endforeach()

find_package_handle_standard_args(JPEG REQUIRED_VARS JPEG_LIBRARY JPEG_INCLUDE_DIR VERSION_VAR JPEG_VERSION)
if(JPEG_FOUND)
  set(JPEG_INCLUDE_DIRS "${JPEG_INCLUDE_DIR}")
  _cmk_import(JPEG::JPEG FILE "${JPEG_LIBRARY}" CONFIGS JPEG_LIBRARY LANGUAGE C CONFIG_LANGUAGE C
    INCLUDE "${JPEG_INCLUDE_DIR}")
endif()
