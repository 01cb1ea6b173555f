heart_em_library(heart_circulation SOURCES circulation.cc equations.cc settings.cc PUBLIC heart_base)
