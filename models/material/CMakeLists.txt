heart_em_library(heart_material SOURCES material.cc PUBLIC heart_base)
