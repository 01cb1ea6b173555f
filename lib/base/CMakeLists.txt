heart_em_find_library(muparser_library muparser muParser.h)
heart_em_library(heart_base SOURCES cache.cc error.cc formula.cc quantity.cc PUBLIC fmt::fmt PRIVATE muparser_library)
target_compile_definitions(heart_base PRIVATE HEART_EM_VERSION="${PROJECT_VERSION}")
