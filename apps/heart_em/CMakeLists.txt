add_executable(heart_em main.cc)
if(NOT CMAKE_CXX_FLAGS MATCHES "sanitize") # the sanitizers need their own allocator
  target_sources(heart_em PRIVATE huge_pages.cc)
endif()
target_link_libraries(heart_em PRIVATE heart_driver CLI11::CLI11)
