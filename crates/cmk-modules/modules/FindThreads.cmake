#.rst:
# FindThreads
# -----------
#
# Finds the system's thread library. Sets ``Threads_FOUND``, ``CMAKE_THREAD_LIBS_INIT`` and
# ``CMAKE_USE_PTHREADS_INIT``, and makes ``Threads::Threads``. With
# ``THREADS_PREFER_PTHREAD_FLAG``, ``-pthread`` is tried before ``-lpthread``.

include(Internal/Find)
include(Internal/Check)

if(NOT CMAKE_C_COMPILER_LOADED AND NOT CMAKE_CXX_COMPILER_LOADED)
  message(FATAL_ERROR "FindThreads needs the language C or CXX to be enabled.")
endif()

# Sets CMAKE_THREAD_LIBS_INIT to the first way of linking that works, or unsets it.
function(_cmk_find_threads)
  set(program [[
#include <pthread.h>
static void *work(void *argument) { return argument; }
int main(void) {
  pthread_t thread;
  pthread_atfork(0, 0, 0);
  pthread_create(&thread, 0, work, 0);
  pthread_cancel(thread);
  pthread_detach(thread);
  return pthread_join(thread, 0);
}
]])
  set(results CMAKE_HAVE_LIBC_PTHREAD CMAKE_HAVE_PTHREAD_CREATE THREADS_HAVE_PTHREAD_ARG)
  set(ways "" -lpthread -pthread)
  if(THREADS_PREFER_PTHREAD_FLAG)
    set(results CMAKE_HAVE_LIBC_PTHREAD THREADS_HAVE_PTHREAD_ARG CMAKE_HAVE_PTHREAD_CREATE)
    set(ways "" -pthread -lpthread)
  endif()
  set(CMAKE_REQUIRED_QUIET ${Threads_FIND_QUIETLY})
  unset(CMAKE_THREAD_LIBS_INIT PARENT_SCOPE)
  foreach(result way IN ZIP_LISTS results ways)
    _cmk_check(${result} "Performing Test ${result}" SOURCE program LINK ${way})
    if(${result})
      set(CMAKE_THREAD_LIBS_INIT "${way}" PARENT_SCOPE)
      return()
    endif()
  endforeach()
endfunction()

_cmk_find_threads()
set(Threads_FOUND FALSE)
if(DEFINED CMAKE_THREAD_LIBS_INIT)
  set(Threads_FOUND TRUE)
  set(CMAKE_USE_PTHREADS_INIT 1)
endif()
if(CMAKE_SYSTEM_NAME MATCHES "Windows")
  set(Threads_FOUND TRUE)
  set(CMAKE_USE_WIN32_THREADS_INIT 1)
endif()
find_package_handle_standard_args(Threads REQUIRED_VARS Threads_FOUND)

if(Threads_FOUND AND CMAKE_THREAD_LIBS_INIT STREQUAL "-pthread")
  _cmk_import(Threads::Threads LINK -pthread OPTIONS -pthread)
elseif(Threads_FOUND)
  _cmk_import(Threads::Threads LINK ${CMAKE_THREAD_LIBS_INIT})
endif()
