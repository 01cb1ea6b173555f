heart_em_library(heart_circulation SOURCES circulation.cc emulator.cc equations.cc settings.cc PUBLIC heart_base)
