cmake_minimum_required(VERSION 3.22)
project(hairpin LANGUAGES CXX)

find_package(heart_em 0.1 REQUIRED)

add_executable(hairpin hairpin.cc)
target_link_libraries(hairpin PRIVATE heart_em::transfer)
