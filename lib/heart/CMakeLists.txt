heart_em_library(heart_driver
  SOURCES accelerator.cc applicability.cc biomarkers.cc calibrate.cc case.cc contraction.cc estimate.cc field_output.cc fit.cc
          geometry.cc geometry_digest.cc heart.cc heart_state.cc input.cc loading.cc mesh_link.cc mesh_settings.cc
          resume.cc run.cc stop_request.cc summary.cc targets.cc time_course.cc traces.cc wall_motion.cc
          atlas.cc long_axis.cc segments.cc selection.cc zone_effects.cc zone_settings.cc
  PUBLIC heart_activation heart_anatomy heart_circulation heart_electrophysiology heart_io heart_mechanics
         heart_mesh_io heart_rbf heart_shapes
  PRIVATE nlohmann_json::nlohmann_json)
