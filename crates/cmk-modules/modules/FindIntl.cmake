#.rst:
# FindIntl
# --------
#
# Finds ``gettext()``, in the C library or in libintl. Sets ``Intl_FOUND``,
# ``Intl_IS_BUILT_IN``, ``Intl_INCLUDE_DIRS`` and ``Intl_LIBRARIES``, and makes ``Intl::Intl``.

include(Internal/BuiltIn)
_cmk_find_built_in(Intl libintl.h intl "dcgettext(0, 0, 0)")
