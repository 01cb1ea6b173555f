heart_em_library(heart_mesh_core
  SOURCES element.cc partition.cc piece.cc refine.cc topology.cc
  PUBLIC heart_base
  PRIVATE deal_ii metis_library)
