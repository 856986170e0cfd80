# The flags and standards of a C compiler.

include(Internal/Language)
_cmk_language(C CFLAGS)
_cmk_standard(C 90 GNU 4.5 90 Clang 2.1 90 CL default FEATURES function_prototypes)
_cmk_standard(C 99 GNU 3.4 99 Clang 2.1 99 CL default FEATURES restrict variadic_macros)
_cmk_standard(C 11 GNU 4.7 11 Clang 3.1 11 CL /std:c11 FEATURES static_assert)
_cmk_standard(C 17 GNU 8.1 17 Clang 6 17 CL /std:c17)
_cmk_standard(C 23 GNU 9.1 2x 14 23 Clang 9 2x 18 23)
