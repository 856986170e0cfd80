set(Loader_FOUND TRUE)
