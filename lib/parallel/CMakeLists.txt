heart_em_library(heart_parallel
  SOURCES communicator.cc ghost_exchange.cc program.cc state_archive.cc
  PUBLIC heart_base MPI::MPI_CXX
  PRIVATE deal_ii)
