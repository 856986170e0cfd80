#.rst:
# FindProtobuf
# ------------
#
# Finds Protocol Buffers. Sets ``Protobuf_FOUND``, ``Protobuf_VERSION``,
# ``Protobuf_INCLUDE_DIRS``, ``Protobuf_LIBRARIES`` and ``Protobuf_PROTOC_EXECUTABLE``. Makes
# ``protobuf::libprotobuf``, ``protobuf::libprotobuf-lite``, ``protobuf::libprotoc`` and
# ``protobuf::protoc``. Reads ``Protobuf_USE_STATIC_LIBS``.
#
# ``protobuf_generate``, ``protobuf_generate_cpp`` and ``protobuf_generate_python`` name the
# files that ``protoc`` would write. They add no rule, as cmk-eval builds nothing.

include(Internal/Find)

function(protobuf_generate)
  cmake_parse_arguments(PARSE_ARGV 0 arg "APPEND_PATH;DESCRIPTORS"
    "LANGUAGE;OUT_VAR;EXPORT_MACRO;PROTOC_OUT_DIR;PLUGIN;PLUGIN_OPTIONS;DEPENDENCIES;PROTOC_EXE;TARGET"
    "PROTOS;IMPORT_DIRS;GENERATE_EXTENSIONS;PROTOC_OPTIONS")
  if(NOT arg_PROTOC_OUT_DIR)
    set(arg_PROTOC_OUT_DIR "${CMAKE_CURRENT_BINARY_DIR}")
  endif()
  if(NOT arg_GENERATE_EXTENSIONS AND arg_LANGUAGE STREQUAL "python")
    set(arg_GENERATE_EXTENSIONS _pb2.py)
  elseif(NOT arg_GENERATE_EXTENSIONS)
    set(arg_GENERATE_EXTENSIONS .pb.h .pb.cc)
  endif()
  if(arg_TARGET)
    get_property(sources TARGET ${arg_TARGET} PROPERTY SOURCES)
    list(FILTER sources INCLUDE REGEX "\\.proto$")
    list(APPEND arg_PROTOS ${sources})
  endif()
  set(outputs "")
  foreach(proto IN LISTS arg_PROTOS)
    cmake_path(ABSOLUTE_PATH proto NORMALIZE)
    cmake_path(RELATIVE_PATH proto)
    cmake_path(REMOVE_EXTENSION proto LAST_ONLY)
    if(arg_APPEND_PATH)
      cmake_path(GET proto FILENAME proto)
    endif()
    list(TRANSFORM arg_GENERATE_EXTENSIONS PREPEND "${arg_PROTOC_OUT_DIR}/${proto}" OUTPUT_VARIABLE files)
    list(APPEND outputs ${files})
  endforeach()
  set_source_files_properties(${outputs} PROPERTIES GENERATED TRUE)
  if(arg_TARGET)
    target_sources(${arg_TARGET} PRIVATE ${outputs})
  endif()
  if(arg_OUT_VAR)
    set(${arg_OUT_VAR} ${outputs} PARENT_SCOPE)
  endif()
endfunction()

function(protobuf_generate_cpp _cmk_sources _cmk_headers)
  cmake_parse_arguments(PARSE_ARGV 2 _cmk "" "EXPORT_MACRO;DESCRIPTORS" "")
  protobuf_generate(APPEND_PATH GENERATE_EXTENSIONS .pb.cc OUT_VAR ${_cmk_sources} PROTOS ${_cmk_UNPARSED_ARGUMENTS})
  protobuf_generate(APPEND_PATH GENERATE_EXTENSIONS .pb.h OUT_VAR ${_cmk_headers} PROTOS ${_cmk_UNPARSED_ARGUMENTS})
  set(${_cmk_sources} ${${_cmk_sources}} PARENT_SCOPE)
  set(${_cmk_headers} ${${_cmk_headers}} PARENT_SCOPE)
endfunction()

macro(protobuf_generate_python sources)
  protobuf_generate(APPEND_PATH LANGUAGE python OUT_VAR ${sources} PROTOS ${ARGN})
endmacro()

find_package(Threads)
find_path(Protobuf_INCLUDE_DIR google/protobuf/service.h)
find_program(Protobuf_PROTOC_EXECUTABLE protoc)
mark_as_advanced(Protobuf_INCLUDE_DIR Protobuf_PROTOC_EXECUTABLE)

_cmk_header_macro(_cmk_number "${Protobuf_INCLUDE_DIR}/google/protobuf/stubs/common.h" GOOGLE_PROTOBUF_VERSION)
if(_cmk_number)
  math(EXPR _cmk_major "${_cmk_number} / 1000000")
  math(EXPR _cmk_minor "${_cmk_number} / 1000 % 1000")
  math(EXPR _cmk_patch "${_cmk_number} % 1000")
  set(Protobuf_VERSION ${_cmk_major}.${_cmk_minor}.${_cmk_patch})
endif()

set(_cmk_stems Protobuf Protobuf_LITE Protobuf_PROTOC)
set(_cmk_names protobuf protobuf-lite protoc)
foreach(_cmk_stem _cmk_name IN ZIP_LISTS _cmk_stems _cmk_names)
  if(NOT ${_cmk_stem}_LIBRARY)
    _cmk_find_library(Protobuf_USE_STATIC_LIBS ${_cmk_stem}_LIBRARY_RELEASE NAMES ${_cmk_name})
    _cmk_find_library(Protobuf_USE_STATIC_LIBS ${_cmk_stem}_LIBRARY_DEBUG NAMES ${_cmk_name}d ${_cmk_name} NAMES_PER_DIR)
    select_library_configurations(${_cmk_stem})
  endif()
  set(${_cmk_stem}_LIBRARIES ${${_cmk_stem}_LIBRARY})
  if(Protobuf_INCLUDE_DIR AND ${_cmk_stem}_LIBRARY)
    list(APPEND ${_cmk_stem}_LIBRARIES ${CMAKE_THREAD_LIBS_INIT})
    _cmk_import(protobuf::lib${_cmk_name} FILE "${${_cmk_stem}_LIBRARY}" CONFIGS ${_cmk_stem}_LIBRARY
      INCLUDE "${Protobuf_INCLUDE_DIR}" LINK Threads::Threads)
    if(Protobuf_VERSION VERSION_GREATER_EQUAL 3.6 AND NOT _cmk_name MATCHES "lite")
      set_property(TARGET protobuf::lib${_cmk_name} PROPERTY INTERFACE_COMPILE_FEATURES cxx_std_11)
    endif()
  endif()
endforeach()
_cmk_import_program(protobuf::protoc "${Protobuf_PROTOC_EXECUTABLE}")

find_package_handle_standard_args(Protobuf REQUIRED_VARS Protobuf_LIBRARIES Protobuf_INCLUDE_DIR VERSION_VAR Protobuf_VERSION)
if(Protobuf_FOUND)
  set(Protobuf_INCLUDE_DIRS "${Protobuf_INCLUDE_DIR}")
endif()
foreach(_cmk_name INCLUDE_DIR INCLUDE_DIRS LIBRARY LIBRARIES LITE_LIBRARY LITE_LIBRARIES
    PROTOC_LIBRARY PROTOC_LIBRARIES PROTOC_EXECUTABLE)
  set(PROTOBUF_${_cmk_name} ${Protobuf_${_cmk_name}})
endforeach()
