#.rst:
# FindOpenGL
# ----------
#
# Finds OpenGL on systems other than Windows and macOS, with the components ``OpenGL``,
# ``GLX``, ``EGL``, ``GLES2`` and ``GLES3``. Sets ``OpenGL_FOUND``, ``OPENGL_INCLUDE_DIRS``
# and ``OPENGL_LIBRARIES``. Makes ``OpenGL::GL``, ``OpenGL::GLU`` and a target for each
# component that is there. ``OpenGL_GL_PREFERENCE`` chooses between ``GLVND`` and ``LEGACY``.

include(Internal/Find)

if(WIN32)
  # The SDK is on the compiler's own search paths.
  set(OPENGL_gl_LIBRARY opengl32 CACHE STRING "The library of OpenGL.")
  set(OPENGL_glu_LIBRARY glu32 CACHE STRING "The library of GLU.")
  mark_as_advanced(OPENGL_gl_LIBRARY OPENGL_glu_LIBRARY)
  find_package_handle_standard_args(OpenGL REQUIRED_VARS OPENGL_gl_LIBRARY HANDLE_COMPONENTS)
  set(OPENGL_GLU_FOUND YES)
  set(OPENGL_LIBRARIES ${OPENGL_gl_LIBRARY} ${OPENGL_glu_LIBRARY})
  set(OPENGL_LIBRARY ${OPENGL_LIBRARIES})
  if(OpenGL_FOUND AND IS_ABSOLUTE "${OPENGL_gl_LIBRARY}")
    _cmk_import(OpenGL::GL FILE "${OPENGL_gl_LIBRARY}")
    _cmk_import(OpenGL::GLU LINK ${OPENGL_glu_LIBRARY} OpenGL::GL)
  elseif(OpenGL_FOUND AND NOT TARGET OpenGL::GL)
    _cmk_import(OpenGL::GL)
    _cmk_import(OpenGL::GLU LINK OpenGL::GL)
    set_property(TARGET OpenGL::GL PROPERTY IMPORTED_LIBNAME ${OPENGL_gl_LIBRARY})
    set_property(TARGET OpenGL::GLU PROPERTY IMPORTED_LIBNAME ${OPENGL_glu_LIBRARY})
  endif()
  return()
endif()

set(_cmk_entries
  INCLUDE_DIR GL/gl.h  GLX_INCLUDE_DIR GL/glx.h  EGL_INCLUDE_DIR EGL/egl.h  GLU_INCLUDE_DIR GL/glu.h
  GLES2_INCLUDE_DIR GLES2/gl2.h  GLES3_INCLUDE_DIR GLES3/gl3.h
  opengl_LIBRARY OpenGL  glx_LIBRARY GLX  egl_LIBRARY EGL  glu_LIBRARY GLU
  gles2_LIBRARY GLESv2  gles3_LIBRARY GLESv2)
while(_cmk_entries)
  list(POP_FRONT _cmk_entries _cmk_entry _cmk_name)
  if(_cmk_entry MATCHES "DIR$")
    find_path(OPENGL_${_cmk_entry} ${_cmk_name})
  else()
    find_library(OPENGL_${_cmk_entry} ${_cmk_name} PATH_SUFFIXES libglvnd)
  endif()
  mark_as_advanced(OPENGL_${_cmk_entry})
endwhile()

if(NOT OpenGL_GL_PREFERENCE)
  cmake_policy(GET CMP0072 _cmk_policy)
  set(OpenGL_GL_PREFERENCE LEGACY)
  if(OpenGL_FIND_COMPONENTS OR _cmk_policy STREQUAL "NEW")
    set(OpenGL_GL_PREFERENCE GLVND)
  endif()
endif()
if(OpenGL_GL_PREFERENCE STREQUAL "GLVND" AND OPENGL_opengl_LIBRARY AND OPENGL_glx_LIBRARY)
  set(OPENGL_gl_LIBRARY "")
else()
  find_library(OPENGL_gl_LIBRARY NAMES GL MesaGL)
  mark_as_advanced(OPENGL_gl_LIBRARY)
endif()

foreach(_cmk_component OpenGL GLX EGL GLES2 GLES3)
  string(TOLOWER ${_cmk_component} _cmk_name)
  string(REPLACE "OpenGL_" "" _cmk_header OPENGL_${_cmk_component}_INCLUDE_DIR)
  set(OpenGL_${_cmk_component}_FOUND FALSE)
  if(OPENGL_${_cmk_name}_LIBRARY AND ${_cmk_header})
    set(OpenGL_${_cmk_component}_FOUND TRUE)
  endif()
endforeach()

if(OpenGL_FIND_COMPONENTS AND NOT "GLX" IN_LIST OpenGL_FIND_COMPONENTS AND OPENGL_opengl_LIBRARY)
  set(_cmk_required OPENGL_opengl_LIBRARY)
elseif(OPENGL_gl_LIBRARY)
  set(_cmk_required OPENGL_gl_LIBRARY)
else()
  set(_cmk_required OPENGL_opengl_LIBRARY OPENGL_glx_LIBRARY)
endif()
find_package_handle_standard_args(OpenGL REQUIRED_VARS ${_cmk_required} OPENGL_INCLUDE_DIR HANDLE_COMPONENTS)
set(OPENGL_GLU_FOUND NO)
if(NOT OpenGL_FOUND)
  return()
endif()

set(OPENGL_INCLUDE_DIRS "${OPENGL_INCLUDE_DIR}")
set(OPENGL_EGL_INCLUDE_DIRS "${OPENGL_EGL_INCLUDE_DIR}")
if(OpenGL_OpenGL_FOUND)
  _cmk_import(OpenGL::OpenGL FILE "${OPENGL_opengl_LIBRARY}" INCLUDE "${OPENGL_INCLUDE_DIR}")
endif()
foreach(_cmk_component GLX EGL GLES2 GLES3)
  string(TOLOWER ${_cmk_component} _cmk_name)
  set(_cmk_link "")
  if(TARGET OpenGL::OpenGL AND NOT _cmk_component MATCHES "GLES")
    set(_cmk_link OpenGL::OpenGL)
  endif()
  if(OpenGL_${_cmk_component}_FOUND)
    _cmk_import(OpenGL::${_cmk_component} FILE "${OPENGL_${_cmk_name}_LIBRARY}"
      INCLUDE "${OPENGL_${_cmk_component}_INCLUDE_DIR}" LINK ${_cmk_link})
  endif()
endforeach()

set(OPENGL_LIBRARIES "")
if(OPENGL_gl_LIBRARY)
  set(OPENGL_LIBRARIES "${OPENGL_gl_LIBRARY}")
  _cmk_import(OpenGL::GL FILE "${OPENGL_gl_LIBRARY}" INCLUDE "${OPENGL_INCLUDE_DIR}")
elseif(TARGET OpenGL::OpenGL AND TARGET OpenGL::GLX)
  set(OPENGL_LIBRARIES "${OPENGL_opengl_LIBRARY}" "${OPENGL_glx_LIBRARY}")
  _cmk_import(OpenGL::GL INCLUDE "${OPENGL_INCLUDE_DIR}" LINK OpenGL::OpenGL OpenGL::GLX)
endif()
if(OPENGL_glu_LIBRARY AND TARGET OpenGL::GL)
  set(OPENGL_GLU_FOUND YES)
  list(APPEND OPENGL_LIBRARIES "${OPENGL_glu_LIBRARY}")
  _cmk_import(OpenGL::GLU FILE "${OPENGL_glu_LIBRARY}" INCLUDE "${OPENGL_GLU_INCLUDE_DIR}" LINK OpenGL::GL)
endif()
set(OPENGL_LIBRARY ${OPENGL_LIBRARIES})
