#.rst:
# CMakeParseArguments
# -------------------
#
# Does nothing: ``cmake_parse_arguments`` is a built-in command.
