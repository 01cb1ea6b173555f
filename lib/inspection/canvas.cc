#include "inspection/canvas.h"

#include <algorithm>
#include <vtkFreeTypeTools.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkPNGWriter.h>
#include <vtkTextProperty.h>
#include <vtkUnsignedCharArray.h>

namespace heart_em {
namespace {

constexpr Colour white{1, 1, 1}, black{0, 0, 0};

} // namespace

Canvas::Canvas(int width, int height)
    : width_(width), height_(height), pixels_(std::size_t(width) * height, white),
      depths_(pixels_.size(), -HUGE_VAL) {}

void Canvas::blend(int x, int y, const Colour &colour, double share) {
  if (holds(x, y))
    pixels_[y * width_ + x] += share * (colour - pixels_[y * width_ + x]);
}

void Canvas::triangle(const std::array<Vec3, 3> &corners, const Colour &colour,
                      std::array<bool, 3> outlined) {
  const Vec3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  if (normal[2] == 0)
    return;
  const double ink = std::min(0.25, norm(normal) / 200); // Outlines fade on small triangles.
  const Vec3 light = normalized(Vec3{-0.3, -0.4, 1});
  const Colour shaded = (0.4 + 0.6 * std::abs(dot(normalized(normal), light))) * colour;
  const auto [left, right] = std::minmax({corners[0][0], corners[1][0], corners[2][0]});
  const auto [top, bottom] = std::minmax({corners[0][1], corners[1][1], corners[2][1]});
  for (int y = int(std::ceil(top)); y <= bottom; ++y)
    for (int x = int(std::ceil(left)); x <= right; ++x) {
      double depth = 0, to_outline = HUGE_VAL;
      bool is_inside = holds(x, y);
      for (int i = 0; i < 3; ++i) {
        const Vec3 &from = corners[(i + 1) % 3];
        const Vec3 side = corners[(i + 2) % 3] - from;
        const double weight = (side[0] * (y - from[1]) - side[1] * (x - from[0])) / normal[2];
        is_inside = is_inside && weight >= -1e-9;
        depth += weight * corners[i][2];
        if (outlined[i])
          to_outline = std::min(to_outline, weight * std::abs(normal[2]) / std::hypot(side[0], side[1]));
      }
      if (is_inside && depth > depths_[y * width_ + x]) {
        depths_[y * width_ + x] = depth;
        pixels_[y * width_ + x] = std::lerp(1 - ink, 1.0, std::min(1.0, to_outline)) * shaded;
      }
    }
}

void Canvas::disc(const Vec3 &centre, double radius, const Colour &colour) {
  for (int y = int(centre[1] - radius); y <= centre[1] + radius + 1; ++y)
    for (int x = int(centre[0] - radius); x <= centre[0] + radius + 1; ++x)
      blend(x, y, colour, std::clamp(radius + 0.5 - std::hypot(x - centre[0], y - centre[1]), 0.0, 1.0));
}

int Canvas::text(const Vec3 &corner, const std::string &line) {
  // VTK brings its own font, which has the letters of ASCII.
  std::string plain = line;
  std::ranges::replace_if(
      plain, [](unsigned char letter) { return letter < ' ' || letter > '~'; }, '?');
  const vtkNew<vtkTextProperty> style;
  style->SetFontSize(14);
  const vtkNew<vtkImageData> image;
  int size[2] = {};
  vtkFreeTypeTools::GetInstance()->RenderString(style, plain, 72, image, size);
  const int *extent = image->GetExtent();
  for (int y = 0; y < size[1]; ++y)
    for (int x = 0; x < size[0]; ++x) {
      const double ink = image->GetScalarComponentAsDouble(extent[0] + x, extent[2] + size[1] - 1 - y, 0, 3);
      blend(int(corner[0]) + x, int(corner[1]) + y, white, 0.7);
      blend(int(corner[0]) + x, int(corner[1]) + y, black, ink / 255);
    }
  return size[0];
}

bool Canvas::hides(const Vec3 &place) const {
  const int x = int(place[0]), y = int(place[1]);
  return holds(x, y) && depths_[y * width_ + x] > place[2];
}

std::string Canvas::png() const {
  const vtkNew<vtkImageData> image;
  image->SetDimensions(width_, height_, 1);
  image->AllocateScalars(VTK_UNSIGNED_CHAR, 3);
  auto *byte = static_cast<unsigned char *>(image->GetScalarPointer());
  for (int y = height_ - 1; y >= 0; --y)
    for (int x = 0; x < width_; ++x)
      for (const double value : pixels_[y * width_ + x].entries)
        *byte++ = static_cast<unsigned char>(std::lround(255 * value));
  const vtkNew<vtkPNGWriter> writer;
  writer->SetInputData(image);
  writer->WriteToMemoryOn();
  writer->Write();
  vtkUnsignedCharArray *bytes = writer->GetResult();
  return {bytes->GetPointer(0), bytes->GetPointer(0) + bytes->GetNumberOfValues()};
}

} // namespace heart_em
