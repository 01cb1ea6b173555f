heart_em_kernel_library(heart_electrophysiology_kernels
  SOURCES fast_diffusion.cc matrices.cc sliced_matrix.cc upstrokes.cc
  PUBLIC heart_mesh_core heart_parallel)

heart_em_library(heart_electrophysiology
  SOURCES conductors.cc electrophysiology.cc kinds.cc monodomain.cc monodomain_state.cc plain_diffusion.cc plan.cc
          probes.cc sample.cc settings.cc stimuli.cc strand.cc velocity_fit.cc
  PUBLIC heart_ecg heart_electrophysiology_kernels heart_ionic)
