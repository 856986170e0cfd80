#.rst:
# FindPerl
# --------
#
# Finds a Perl interpreter. Sets ``Perl_FOUND``, ``Perl_VERSION`` and ``PERL_EXECUTABLE``.

include(Internal/Find)

_cmk_find_program(PERL_EXECUTABLE perl)
_cmk_program_version(Perl_VERSION "${PERL_EXECUTABLE}" -V:version)
set(PERL_VERSION_STRING ${Perl_VERSION})
set(PERL "${PERL_EXECUTABLE}")
find_package_handle_standard_args(Perl REQUIRED_VARS PERL_EXECUTABLE VERSION_VAR Perl_VERSION)
