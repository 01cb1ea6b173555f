find_package(LAPACK REQUIRED)

heart_em_kernel_library(heart_linear_algebra_kernels SOURCES panel.cc vectors.cc PUBLIC heart_base)
heart_em_library(heart_linear_algebra
  SOURCES anderson.cc block_matrix.cc cholesky.cc elimination.cc least_squares.cc
  PUBLIC heart_parallel heart_linear_algebra_kernels
  PRIVATE LAPACK::LAPACK metis_library)
