#.rst:
# CTest
# -----
#
# Declares the option ``BUILD_TESTING``, on by default, and enables testing if it is on.
# Nothing is set up for a dashboard: targets such as ``Nightly`` are not made.

option(BUILD_TESTING "Build the project's tests" ON)
if(BUILD_TESTING)
  enable_testing()
endif()
