find_package(yaml-cpp REQUIRED)
find_package(ZLIB REQUIRED)
heart_em_library(heart_io
  SOURCES
    files.cc origins.cc parameter_file.cc setting_values.cc settings_reference.cc settings_text.cc yaml_tree.cc
    checkpoint_files.cc number_table.cc output_folder.cc
    ensight.cc field_series.cc log.cc resources.cc table.cc trace_file.cc
  PUBLIC heart_base heart_parallel
  PRIVATE ZLIB::ZLIB yaml-cpp nlohmann_json::nlohmann_json)
