heart_em_library(heart_driver
  SOURCES accelerator.cc calibrate.cc fit.cc input.cc targets.cc
          applicability.cc biomarkers.cc case.cc contraction.cc field_output.cc geometry.cc heart.cc heart_state.cc loading.cc
          mesh_link.cc resume.cc run.cc stop_request.cc summary.cc time_course.cc traces.cc wall_motion.cc
  PUBLIC heart_activation heart_anatomy heart_circulation heart_electrophysiology heart_io heart_mechanics
         heart_mesh_io heart_rbf heart_shapes
  PRIVATE nlohmann_json::nlohmann_json)
