add_library(Markup::Markup INTERFACE IMPORTED)
set(Markup_FOUND TRUE)
