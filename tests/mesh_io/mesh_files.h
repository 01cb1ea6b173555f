#pragma once

#include "mesh/element.h"
#include "mesh_io/mesh_file.h"
#include "shapes/slab.h"
#include "tests/support/support.h"

#include <fmt/format.h>
#include <fstream>
#include <gmock/gmock.h>

namespace heart_em {

using testing::AllOf;
using testing::Contains;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pair;

inline std::string content_of(const std::filesystem::path &file) {
  std::ifstream in(file, std::ios::binary);
  return {std::istreambuf_iterator<char>(in), {}};
}

class MeshFiles : public testing::Test {
protected:
  static std::string refusal(const MeshInput &input) {
    return test::error_text(ExitCode::bad_input, [&] { read_mesh(input, 1); });
  }
  static std::string refusal(const std::filesystem::path &file, const std::string &label_array = {}) {
    return refusal(MeshInput{file, label_array});
  }

  /// Every cut before the last `n_spare` bytes is refused with the file's name.
  void expect_cuts_refused(const std::filesystem::path &file, std::size_t n_spare) const {
    const std::string text = content_of(file), name = "cut" + file.extension().string();
    for (std::size_t size = 0; size + n_spare < text.size(); size += 1 + text.size() / 40) {
      const MeshInput cut{folder.write(name, text.substr(0, size))};
      EXPECT_THAT(test::error_text(ExitCode::bad_input, [&] { read_mesh_or_surface(cut, 1); }),
                  HasSubstr(name))
          << size << " bytes";
    }
  }

  /// Two tetrahedra with the labels 4 and 5, and five points.
  std::filesystem::path write_pair() const {
    folder.write("pair.elem", "2\nTt 0 1 2 3 4\nTt 1 2 3 4 5\n");
    return folder.write("pair.pts", "5\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 1 1\n");
  }

  test::ScratchFolder folder;
};

/// Straight-sided cells have all their points where their corners put them.
inline void expect_straight_cells(const Mesh &mesh, double total_volume) {
  const Element &element = Element::of_cells(mesh);
  const Element &linear = Element::find(3, element.n_corners);
  const ShapePoint centre = element.quadrature(1)[0];
  double sum = 0, worst = 0;
  for (Index cell = 0; cell < mesh.cells.size(); ++cell) {
    const auto points = mesh.cells[cell];
    sum += centre.weight * determinant(tangents_at(centre, mesh.points, points));
    for (int a = 0; a < element.n_points(); ++a)
      worst = std::max(
          worst, norm(position_at(linear.at(element.nodes[a]), mesh.points, points.first(element.n_corners)) -
                      mesh.points[points[a]]));
  }
  EXPECT_NEAR(sum / total_volume, 1, 1e-9);
  EXPECT_LT(worst, 1e-9 * std::cbrt(total_volume));
}

} // namespace heart_em
