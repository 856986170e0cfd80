#.rst:
# FindIconv
# ---------
#
# Finds ``iconv()``, in the C library or in libiconv. Sets ``Iconv_FOUND``,
# ``Iconv_IS_BUILT_IN``, ``Iconv_INCLUDE_DIRS`` and ``Iconv_LIBRARIES``, and makes
# ``Iconv::Iconv``.

include(Internal/BuiltIn)
_cmk_find_built_in(Iconv iconv.h iconv "iconv_open(0, 0)")
