find_package(Loader REQUIRED)
