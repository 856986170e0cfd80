# What holds for every compiler that targets Windows.

# All code there can be loaded at any address.
foreach(_cmk_option COMPILE_OPTIONS_PIC COMPILE_OPTIONS_PIE LINK_OPTIONS_PIE LINK_OPTIONS_NO_PIE)
  set(${_cmk_own}_${_cmk_option} "")
endforeach()
unset(_cmk_option)
set(CMAKE_SHARED_LIBRARY_${_cmk_lang}_FLAGS "")
set(_${_cmk_own}_PIE_MAY_BE_SUPPORTED_BY_LINKER NO)

# Names the libraries that every C and C++ program gets, each spelled by <pattern>.
function(_cmk_windows_libraries pattern)
  set(names kernel32 user32 gdi32 winspool shell32 ole32 oleaut32 uuid comdlg32 advapi32 ${ARGN})
  list(TRANSFORM names REPLACE ".+" "${pattern}")
  list(JOIN names " " names)
  if(_cmk_lang MATCHES "^(C|CXX)$")
    set(${_cmk_own}_STANDARD_LIBRARIES_INIT "${names}" PARENT_SCOPE)
  endif()
endfunction()
