heart_em_library(heart_em_transfer SOURCES transfer.cc PUBLIC MPI::MPI_CXX PRIVATE heart_rbf)
target_include_directories(heart_em_transfer PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
# Raise this only if a program that was built against the earlier header would break.
set_target_properties(heart_em_transfer PROPERTIES SOVERSION 0)
