// write_samples settings FILE: prints the resolved form of a parameter file.
// write_samples schema: prints the schema of such files.
// write_samples fields FOLDER POINTS_PER_CELL FIRST LAST: writes frames FIRST to LAST, 0.1 s apart.

#include "io/field_series.h"
#include "io/parameter_file.h"
#include "io/settings_reference.h"
#include "io/settings_text.h"
#include "mesh/element.h"
#include "parallel/program.h"
#include "tests/io/sample_settings.h"

#include <cstdio>

namespace heart_em {
namespace {

/// Four reference cells in a row, dealt out so that the root has none if it is not alone.
Mesh own_piece(const Communicator &ranks, int width) {
  Mesh piece;
  for (int label = 0; label < 4; ++label) {
    if (ranks.size() > 1 && ranks.rank() != 1 + label % (ranks.size() - 1))
      continue;
    piece.cells.width = width;
    piece.cell_labels.push_back(label);
    for (const Vec3 &node : Element::find(3, width).nodes) {
      piece.cells.points.push_back(piece.n_points());
      piece.points.push_back(node + Vec3{2.0 * label, 0, 0});
    }
  }
  return piece;
}

/// Component c at the place x is 100 c + x + 10 time.
std::vector<double> samples(const std::vector<double> &places, int components, double time) {
  std::vector<double> values;
  for (const double x : places)
    for (int c = 0; c < components; ++c)
      values.push_back(100 * c + x + 10 * time);
  return values;
}

void write_fields(const Communicator &ranks, const std::string &folder, int width, int first, int last) {
  const Mesh piece = own_piece(ranks, width);
  std::vector<double> places[2] = {{}, {piece.cell_labels.begin(), piece.cell_labels.end()}};
  for (const Vec3 &point : piece.points)
    places[Field::points].push_back(point[0]);
  FieldSeries series(ranks, folder, "sample", piece,
                     {{"position", Field::points, 3, components_of(piece.points)}},
                     first > 0 ? std::optional(0.1 * first) : std::nullopt);
  for (int frame = first; frame <= last; ++frame) {
    std::vector<std::vector<double>> values;
    std::vector<Field> fields;
    for (const auto location : {Field::points, Field::cells})
      for (const int components : {1, 3, 6, 9})
        fields.push_back({(location == Field::points ? "point_" : "cell_") + std::to_string(components),
                          location, components,
                          values.emplace_back(samples(places[location], components, 0.1 * frame))});
    series.write(0.1 * frame, fields);
  }
}

} // namespace
} // namespace heart_em

int main(int argc, char **argv) {
  using namespace heart_em;
  const std::vector<std::string> words(argv + 1, argv + argc);
  return run_program(argc, argv, [&](const Communicator &ranks) {
    test::Sample settings;
    if (words.at(0) == "fields") {
      write_fields(ranks, words.at(1), std::stoi(words.at(2)), std::stoi(words.at(3)),
                   std::stoi(words.at(4)));
    } else if (words.at(0) == "schema") {
      std::fputs(json_schema(declarations(settings)).c_str(), stdout);
    } else {
      const ParameterFile file(declarations(settings), words.at(1));
      std::fputs(resolved_yaml(settings).c_str(), stdout);
    }
  });
}
