#pragma once

#include "heart/heart.h"
#include "io/field_series.h"

namespace heart_em {

/// The series `mechanics` and one for each conduction domain, on the meshes as they were given.
class FieldOutput {
public:
  /// With `keep_until`, it continues the series that are there. Collective, as is `write`.
  FieldOutput(const Heart &heart, const std::filesystem::path &folder, std::optional<double> keep_until = {});

  void write();

private:
  void write_mechanics();
  void write_domain(std::size_t i);

  const Heart &heart_;
  std::optional<FieldSeries> mechanics_;
  std::vector<FieldSeries> domains_;
  std::vector<GhostExchange> scalar_ghosts_, vector_ghosts_;
};

} // namespace heart_em
