#include "heart/field_output.h"

#include "linear_algebra/vectors.h"

namespace heart_em {
namespace {

std::vector<double> means_over_cells(std::span<const double> at_quadrature_points,
                                     const std::vector<ShapePoint> &rule, double unit) {
  double total_weight = 0;
  for (const ShapePoint &shape : rule)
    total_weight += shape.weight;
  std::vector<double> means(at_quadrature_points.size() / rule.size());
  for (std::size_t q = 0; q < at_quadrature_points.size(); ++q)
    means[q / rule.size()] += rule[q % rule.size()].weight / total_weight * at_quadrature_points[q] / unit;
  return means;
}

void append_symmetric(std::vector<double> &values, const Mat3 &m) {
  values.insert(values.end(), {m[0][0], m[1][1], m[2][2], m[0][1], m[1][2], m[0][2]});
}

/// The constant fields that say where cells lie.
class MarkFields {
public:
  MarkFields(std::span<const CellMark> marks, bool has_segments) : has_segments_(has_segments) {
    for (const CellMark &mark : marks) {
      segments_.push_back(mark.segment);
      zones_.push_back(mark.zone);
    }
  }

  std::vector<Field> after(std::vector<Field> fields) const {
    if (has_segments_)
      fields.push_back({"aha_segment", Field::cells, 1, segments_});
    fields.push_back({"region", Field::cells, 1, zones_});
    return fields;
  }

private:
  bool has_segments_;
  std::vector<double> segments_, zones_;
};

} // namespace

FieldOutput::FieldOutput(const Heart &heart, const std::filesystem::path &folder,
                         std::optional<double> keep_until)
    : heart_(heart) {
  const Marks &marks = heart.marks();
  if (heart.mechanics()) {
    const Solid &solid = heart.mechanics()->solid();
    Mesh piece = solid.part().mesh;
    for (const Region region : solid.part().regions)
      piece.cell_labels.push_back(static_cast<int>(region));
    std::vector<Vec3> unloading = solid.reference();
    add_scaled(flat(unloading), -1, flat(piece.points));
    const std::vector<Vec3> fibres = solid.cell_fibres();
    mechanics_.emplace(heart.ranks(), folder, "mechanics", piece,
                       MarkFields(marks.mechanics, marks.axis.has_value())
                           .after({{"fibre", Field::cells, 3, flat(fibres)},
                                   {"to_stress_free", Field::points, 3, flat(unloading)}}),
                       keep_until);
  }
  if (heart.tissue())
    for (const ConductionDomain *domain : heart.tissue()->domains()) {
      const MeshPiece &piece = domain->piece();
      Mesh own = piece.mesh;
      own.cells.points.resize(std::size_t(piece.n_own_cells) * own.cells.width);
      own.cell_labels.resize(piece.n_own_cells);
      const MarkFields places(std::span(marks.domains[domains_.size()]).first(piece.n_own_cells),
                              marks.axis && domain->name() == "ventricles");
      domains_.emplace_back(heart.ranks(), folder, domain->name(), own, places.after({}), keep_until);
      scalar_ghosts_.emplace_back(heart.ranks(), piece.n_owned, piece.ghosts());
      vector_ghosts_.emplace_back(heart.ranks(), piece.n_owned, piece.ghosts(), 3);
    }
}

void FieldOutput::write() {
  if (mechanics_)
    write_mechanics();
  for (std::size_t i = 0; i < domains_.size(); ++i)
    write_domain(i);
}

void FieldOutput::write_mechanics() {
  const Solid &solid = heart_.mechanics()->solid();
  std::vector<Vec3> displacement = heart_.mechanics()->positions();
  add_scaled(flat(displacement), -1, flat(solid.part().mesh.points));
  std::vector<double> strain, stress, stretch, J;
  for (const CellMeans &cell : solid.cell_means()) {
    append_symmetric(strain, cell.green_strain);
    append_symmetric(stress, 1 / units::kPa * cell.cauchy_stress);
    stretch.push_back(cell.fibre_stretch);
    J.push_back(cell.J);
  }
  const std::vector<double> tension = means_over_cells(heart_.tension(), solid.quadrature(), units::kPa);
  const std::vector<double> calcium = means_over_cells(heart_.calcium(), solid.quadrature(), 1);
  std::vector<Field> fields{{"displacement", Field::points, 3, flat(displacement)},
                            {"green_strain", Field::cells, 6, strain},
                            {"cauchy_stress_kPa", Field::cells, 6, stress},
                            {"fibre_stretch", Field::cells, 1, stretch},
                            {"J", Field::cells, 1, J},
                            {"tension_kPa", Field::cells, 1, tension}};
  if (heart_.settings().activation)
    fields.push_back({"calcium_uM", Field::cells, 1, calcium});
  std::vector<double> distances;
  if (const auto &place = heart_.failure_place()) {
    for (const Vec3 &point : solid.part().mesh.points)
      distances.push_back(norm(point - *place) / units::mm);
    fields.push_back({"distance_to_failure_mm", Field::points, 1, distances});
  }
  mechanics_->write(heart_.time(), fields);
}

void FieldOutput::write_domain(std::size_t i) {
  const ConductionDomain &domain = *heart_.tissue()->domains()[i];
  const std::size_t n = domain.piece().mesh.n_points();
  std::vector<double> potential(n), calcium(n), activation(n);
  std::ranges::copy(domain.potential(), potential.begin());
  domain.calcium(std::span(calcium).first(domain.piece().n_owned));
  std::ranges::transform(domain.activation_time(), activation.begin(),
                         [](double t) { return t / units::ms; });
  for (std::vector<double> *values : {&potential, &calcium, &activation})
    scalar_ghosts_[i].update<double>(*values);
  std::vector<Field> fields{{"potential_mV", Field::points, 1, potential},
                            {"calcium_uM", Field::points, 1, calcium},
                            {"activation_ms", Field::points, 1, activation}};
  std::vector<Vec3> displacement;
  if (heart_.mechanics() && heart_.settings().fields) {
    displacement = heart_.links()[i].fine_displacement(heart_.mechanics()->positions());
    displacement.resize(n);
    vector_ghosts_[i].update(flat(displacement));
    fields.push_back({"displacement", Field::points, 3, flat(displacement)});
  }
  domains_[i].write(heart_.time(), fields);
}

} // namespace heart_em
