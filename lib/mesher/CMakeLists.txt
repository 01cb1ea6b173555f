# CGAL is all headers. Its own CMake package would change the flags of the whole project.
find_path(CGAL_INCLUDE_DIR CGAL/make_mesh_3.h REQUIRED)
heart_em_find_library(gmp_library gmp gmp.h)
heart_em_find_library(mpfr_library mpfr mpfr.h)

heart_em_library(heart_mesher
  SOURCES centring.cc delaunay.cc interface.cc islands.cc mesher.cc smoothing.cc soundness.cc
  PUBLIC heart_base
  PRIVATE heart_mesh_core Boost::boost fmt::fmt gmp_library mpfr_library)
target_include_directories(heart_mesher SYSTEM PRIVATE ${CGAL_INCLUDE_DIR})
set_source_files_properties(delaunay.cc PROPERTIES COMPILE_OPTIONS -frounding-math)
