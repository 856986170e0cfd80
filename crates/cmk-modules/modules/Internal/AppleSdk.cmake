# Which of Apple's SDKs, architectures and system versions the project is for.

set(APPLE 1)
set(UNIX 1)
set(CMAKE_EFFECTIVE_SYSTEM_NAME Apple)
if(CMAKE_SYSTEM_NAME STREQUAL "iOS")
  set(IOS 1)
endif()

set(CMAKE_OSX_ARCHITECTURES "$ENV{CMAKE_OSX_ARCHITECTURES}" CACHE STRING "The processors to build for.")
set(CMAKE_OSX_DEPLOYMENT_TARGET "$ENV{MACOSX_DEPLOYMENT_TARGET}" CACHE STRING "The oldest system to run on.")
set(CMAKE_OSX_SYSROOT "$ENV{SDKROOT}" CACHE STRING "The SDK's folder or name.")

block(PROPAGATE CMAKE_OSX_SYSROOT _CMAKE_OSX_SYSROOT_PATH)
  set(sdk "${CMAKE_OSX_SYSROOT}")
  set(systems Darwin iOS tvOS visionOS watchOS)
  set(names macosx iphoneos appletvos xros watchos)
  if(sdk STREQUAL "")
    list(FIND systems "${CMAKE_SYSTEM_NAME}" index)
    list(GET names ${index} sdk)
  endif()
  if(NOT sdk MATCHES "/")
    execute_process(COMMAND xcrun --sdk "${sdk}" --show-sdk-path
      OUTPUT_VARIABLE sdk OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  endif()
  set(_CMAKE_OSX_SYSROOT_PATH "${sdk}")
  # The compiler finds the SDK of macOS by itself.
  if(sdk AND (CMAKE_OSX_SYSROOT OR NOT CMAKE_SYSTEM_NAME STREQUAL "Darwin"))
    set(CMAKE_OSX_SYSROOT "${sdk}")
  endif()
endblock()
