add_executable(heart_cell main.cc)
target_link_libraries(heart_cell PRIVATE heart_ionic CLI11::CLI11)
