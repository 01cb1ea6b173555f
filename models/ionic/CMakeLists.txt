heart_em_find_library(cvode_library sundials_cvode cvode/cvode.h)

# A file in cells/ registers its own models.
file(GLOB cells CONFIGURE_DEPENDS cells/*.cc)
heart_em_kernel_library(heart_ionic
  SOURCES cell_model.cc cvode_cell.cc limit_cycle.cc pacing.cc ${cells}
  PUBLIC heart_base PRIVATE cvode_library)
