#.rst:
# CPackComponent
# --------------
#
# The commands of the CPack module.

include(CPack)
