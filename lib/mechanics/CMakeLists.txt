heart_em_kernel_library(heart_mechanics_kernels SOURCES stress_kernel.cc PUBLIC heart_material)
heart_em_library(heart_mechanics
  SOURCES linear_terms.cc mean_dilatation.cc mechanics.cc newton.cc pressure_surface.cc settings.cc solid.cc
          subdomain.cc
  PUBLIC heart_linear_algebra heart_material heart_mechanics_kernels heart_mesh_core)
