heart_em_kernel_library(heart_activation SOURCES rdq20.cc sarcomeres.cc PUBLIC heart_base)
