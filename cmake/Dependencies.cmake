# Libraries that several folders share. One that a single folder needs is looked for there.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(Boost REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(deal.II 9.4 REQUIRED)

# deal.II's own set-up macro would override our language level, optimisation and linker.
add_library(deal_ii INTERFACE)
target_include_directories(deal_ii SYSTEM INTERFACE ${DEAL_II_INCLUDE_DIRS})
target_link_libraries(deal_ii INTERFACE ${DEAL_II_LIBRARIES_RELEASE} MPI::MPI_CXX)

# heart_em_find_library(<target> <library> <header> [<folder of the header>]), for those without a CMake package.
function(heart_em_find_library target library header)
  find_library(${target}_LIBRARY ${library} REQUIRED)
  find_path(${target}_INCLUDE_DIR ${header} PATH_SUFFIXES ${ARGN} REQUIRED)
  add_library(${target} INTERFACE)
  target_include_directories(${target} SYSTEM INTERFACE ${${target}_INCLUDE_DIR})
  target_link_libraries(${target} INTERFACE ${${target}_LIBRARY})
endfunction()

heart_em_find_library(metis_library metis metis.h)
