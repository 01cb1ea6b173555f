find_package(benchmark REQUIRED)
add_executable(kernel_bench main.cc mumps.cc)
target_link_libraries(kernel_bench
  PRIVATE benchmark::benchmark deal_ii heart_activation heart_ionic heart_mechanics heart_shapes)
