# Two real packages. tools/test-deps installs them under target/test-deps/cmeel.prefix.
cmake_minimum_required(VERSION 3.25)
project(Robot CXX)

find_package(fmt 12 REQUIRED)
find_package(urdfdom)
