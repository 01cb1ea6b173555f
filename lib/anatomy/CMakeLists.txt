heart_em_library(heart_anatomy
  SOURCES atrial_rule.cc cavities.cc cell_finder.cc cuts.cc face_graph.cc fibre_settings.cc fibres.cc
    given_directions.cc heart_axes.cc heart_parts.cc landmarks.cc laplace.cc make_anatomy.cc outer_surfaces.cc
    point_finder.cc pools.cc ray_caster.cc rules.cc stimulus_sites.cc ventricular_rule.cc
  PUBLIC heart_mesh_core
  PRIVATE deal_ii Boost::boost)
