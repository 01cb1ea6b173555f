# A project of its own, since libFuzzer needs Clang. scripts/fuzz builds and runs it.
cmake_minimum_required(VERSION 3.22)
project(heart_em_fuzz LANGUAGES C CXX)
set(CMAKE_CXX_STANDARD 20)

set(MPI_CXX_SKIP_MPICXX ON)
set(HDF5_PREFER_PARALLEL ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(HDF5 REQUIRED COMPONENTS C)
foreach(package fmt pugixml yaml-cpp)
  find_package(${package} REQUIRED)
endforeach()

# Our own readers and what follows them are compiled anew. The rest comes from the ordinary build.
get_filename_component(top ${PROJECT_SOURCE_DIR} DIRECTORY)
file(GLOB mesh_readers CONFIGURE_DEPENDS ${top}/lib/mesh_io/*.cc)
list(FILTER mesh_readers EXCLUDE REGEX "/(vtk|companions|[a-z_]*write[a-z_]*)\\.cc$")
set(others base/quantity io/files io/number_table io/origins io/parameter_file io/setting_values io/yaml_tree)
list(TRANSFORM others REPLACE ".+" "${top}/lib/\\0.cc")

add_executable(fuzz_reader main.cc ${mesh_readers} ${others})
target_include_directories(fuzz_reader PRIVATE ${top}/lib ${top})
target_precompile_headers(fuzz_reader PRIVATE <algorithm> <filesystem> <fmt/format.h> <fstream> <functional> <map> <set>)
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_compile_options(fuzz_reader PRIVATE -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS ${sanitizers})
target_link_options(fuzz_reader PRIVATE ${sanitizers})
target_link_directories(fuzz_reader PRIVATE ${top}/build/lib)
target_link_libraries(fuzz_reader PRIVATE heart_mesh_io heart_mesh_core heart_io heart_base
  fmt::fmt pugixml::pugixml yaml-cpp HDF5::HDF5 MPI::MPI_CXX)
