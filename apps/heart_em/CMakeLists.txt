add_executable(heart_em main.cc)
target_link_libraries(heart_em PRIVATE heart_driver CLI11::CLI11)
