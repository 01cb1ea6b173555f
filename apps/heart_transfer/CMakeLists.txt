find_package(VTK REQUIRED COMPONENTS CommonCore CommonDataModel IOXML)
add_executable(heart_transfer main.cc share.cc vtu_file.cc)
target_link_libraries(heart_transfer
  PRIVATE heart_rbf heart_io CLI11::CLI11 VTK::CommonCore VTK::CommonDataModel VTK::IOXML)
