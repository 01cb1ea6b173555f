heart_em_kernel_library(heart_ecg_kernels SOURCES lead_field.cc PUBLIC heart_mesh_core)

heart_em_library(heart_ecg
  SOURCES electrodes.cc leads.cc settings.cc waves.cc
  PUBLIC heart_ecg_kernels heart_anatomy)
