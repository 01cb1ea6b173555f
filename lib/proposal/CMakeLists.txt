heart_em_library(heart_proposal
  SOURCES cavity_names.cc circulation_text.cc face_labels.cc given_fibres.cc idle_labels.cc measures.cc
    parameter_text.cc proposal.cc region_labels.cc survey.cc
  PUBLIC heart_anatomy heart_mesh_io
  PRIVATE heart_circulation heart_io)
