#pragma once

#include "base/geometry.h"

#include <array>
#include <string>
#include <vector>

namespace heart_em {

/// Red, green and blue, from 0 to 1.
using Colour = Vec3;

/// A picture that is drawn without a display. Places are in pixels: to the right, downwards, and towards the
/// viewer.
class Canvas {
public:
  Canvas(int width, int height);

  /// Shaded, and hidden by what is nearer. The sides opposite the corners in `outlined` show.
  void triangle(const std::array<Vec3, 3> &corners, const Colour &colour, std::array<bool, 3> outlined);
  void disc(const Vec3 &centre, double radius, const Colour &colour);
  /// One line from its top left corner, on a pale ground. Returns its width.
  int text(const Vec3 &corner, const std::string &line);
  /// Whether a triangle lies before this place.
  bool hides(const Vec3 &place) const;

  std::string png() const;

private:
  bool holds(int x, int y) const { return x >= 0 && x < width_ && y >= 0 && y < height_; }
  void blend(int x, int y, const Colour &colour, double share);

  int width_, height_;
  std::vector<Colour> pixels_;
  std::vector<double> depths_;
};

} // namespace heart_em
