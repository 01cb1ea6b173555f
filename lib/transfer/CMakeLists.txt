heart_em_kernel_library(heart_rbf_kernels SOURCES deformation_fields.cc sparse_rows.cc PUBLIC heart_base)
heart_em_library(heart_rbf
  SOURCES assembly.cc coefficient_solver.cc deformation_transfer.cc distributed_matrix.cc geodesics.cc gmres.cc halo.cc
          interpolant.cc neighborhood.cc point_tree.cc row_collector.cc sites.cc sparse_inverse.cc
  PUBLIC heart_base heart_parallel heart_rbf_kernels
  PRIVATE Boost::boost)
