set(Alpine_VERSION 2.2)
