include("${CMAKE_CURRENT_LIST_DIR}/mallet.cmake")
