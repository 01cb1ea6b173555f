heart_em_find_library(ring_gmsh gmsh gmsh.h)
heart_em_library(heart_rbf_bands SOURCES bands.cc PUBLIC heart_rbf PRIVATE ring_gmsh)

add_executable(ring_study main.cc)
target_link_libraries(ring_study PRIVATE heart_rbf_bands heart_io CLI11::CLI11)
