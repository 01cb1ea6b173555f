#include "imaging/level_set.h"

#include <numeric>

namespace heart_em {
namespace {

/// Calls `work(first voxel, stride, count)` for each line of voxels along each axis in turn.
void for_lines(const VoxelGrid &grid, const auto &work) {
  const auto strides = grid.strides();
  for (int axis = 0; axis < 3; ++axis) {
    const int inner = axis == 0 ? 1 : 0, outer = axis == 2 ? 1 : 2;
    for (int k = 0; k < grid.counts[outer]; ++k)
      for (int j = 0; j < grid.counts[inner]; ++j)
        work(j * strides[inner] + k * strides[outer], strides[axis], grid.counts[axis]);
  }
}

struct NearestSite {
  Index site = -1;
  int squared_distance = 0;
};

/// The lower envelope of the parabolas along a line, after Felzenszwalb and Huttenlocher (2012).
class Envelope {
public:
  void sweep(NearestSite *line, Index stride, int count) {
    arcs_.clear();
    for (int i = 0; i < count; ++i)
      if (line[i * stride].site >= 0)
        add({line[i * stride], i});
    std::size_t a = 0;
    for (int i = 0; i < count && !arcs_.empty(); ++i) {
      while (a + 1 < arcs_.size() && arcs_[a + 1].start < i)
        ++a;
      const Arc &arc = arcs_[a];
      line[i * stride] = {arc.lowest.site, arc.lowest.squared_distance + (i - arc.place) * (i - arc.place)};
    }
  }

private:
  struct Arc {
    NearestSite lowest;
    int place;
    double start = -HUGE_VAL;

    int at_zero() const { return lowest.squared_distance + place * place; }
  };

  void add(Arc arc) {
    for (; !arcs_.empty(); arcs_.pop_back()) {
      arc.start = 0.5 * (arc.at_zero() - arcs_.back().at_zero()) / (arc.place - arcs_.back().place);
      if (arc.start > arcs_.back().start)
        break;
    }
    arcs_.push_back(arc);
  }

  std::vector<Arc> arcs_;
};

bool is_next_to_surface(const LevelSet &shape, Index voxel) {
  for (const Index stride : shape.grid.strides())
    for (const Index other : {voxel - stride, voxel + stride})
      if (other >= 0 && other < std::ssize(shape.values) && (shape[other] < 0) != (shape[voxel] < 0))
        return true;
  return false;
}

/// The nearest point of the surface, for a voxel next to it.
Vec3 foot_of(const LevelSet &shape, Index voxel) {
  const double here = shape[voxel];
  const auto value = [&](Index other) {
    return other >= 0 && other < std::ssize(shape.values) ? shape[other] : here;
  };
  Vec3 slope;
  for (int axis = 0; axis < 3; ++axis) {
    const double before = value(voxel - shape.grid.strides()[axis]);
    const double after = value(voxel + shape.grid.strides()[axis]);
    // A central difference would vanish in a thin sheet.
    if ((before < 0) == (here < 0) && (after < 0) == (here < 0))
      slope[axis] = (after - before) / 2;
    else
      slope[axis] = (after < before) == (here < 0) ? here - before : after - here;
  }
  return shape.grid.position(voxel) - shape.grid.spacing * here / dot(slope, slope) * slope;
}

} // namespace

double level_at(const LevelSet &shape, const Vec3 &x) {
  const VoxelGrid &grid = shape.grid;
  VoxelPlace low;
  Vec3 share, beyond;
  for (int axis = 0; axis < 3; ++axis) {
    const double along = (x[axis] - grid.origin[axis]) / grid.spacing;
    const double inside = std::clamp(along, 0.0, grid.counts[axis] - 1.0);
    low[axis] = std::min(int(inside), grid.counts[axis] - 2);
    share[axis] = inside - low[axis];
    beyond[axis] = along - inside;
  }
  const auto mix = [](double a, double b, double t) { return a + t * (b - a); };
  const auto in_row = [&](const float *first) { return mix(first[0], first[1], share[0]); };
  const auto in_plane = [&](const float *first) {
    return mix(in_row(first), in_row(first + grid.strides()[1]), share[1]);
  };
  const float *first = &shape[grid.number(low)];
  return mix(in_plane(first), in_plane(first + grid.strides()[2]), share[2]) + grid.spacing * norm(beyond);
}

Vec3 slope_at(const LevelSet &shape, const Vec3 &x) {
  Vec3 slope;
  for (int axis = 0; axis < 3; ++axis) {
    const Vec3 step = shape.grid.spacing * Mat3::identity()[axis];
    slope[axis] = (level_at(shape, x + step) - level_at(shape, x - step)) / (2 * shape.grid.spacing);
  }
  return slope;
}

Voxels<Index> nearest_voxels(const VoxelMask &sites) {
  std::vector<NearestSite> nearest(sites.values.size());
  for (Index voxel = 0; voxel < sites.grid.size(); ++voxel)
    if (sites[voxel])
      nearest[voxel].site = voxel;
  Envelope envelope;
  for_lines(sites.grid,
            [&](Index first, Index stride, int count) { envelope.sweep(&nearest[first], stride, count); });
  return tabulate<Index>(sites.grid, [&](Index voxel, const Vec3 &) { return nearest[voxel].site; });
}

LevelSet signed_distance(const LevelSet &shape) {
  const VoxelGrid &grid = shape.grid;
  const VoxelMask band = mask_where(grid, [&](Index voxel) { return is_next_to_surface(shape, voxel); });
  std::vector<Vec3> feet;
  const auto foot_numbers = tabulate<Index>(grid, [&](Index voxel, const Vec3 &) {
    if (band[voxel])
      feet.push_back(foot_of(shape, voxel));
    return std::ssize(feet) - 1;
  });
  if (feet.empty())
    return LevelSet(grid, std::copysign(float(norm(grid.far_corner() - grid.origin)), shape[0]));
  Voxels<Index> nearest = nearest_voxels(band);
  for (Index &number : nearest.values)
    number = foot_numbers[number];
  return tabulate<float>(grid, [&](Index voxel, const Vec3 &x) {
    // The nearest voxel need not have the nearest foot.
    const auto squared_distance = [&](Index of) { return dot(x - feet[nearest[of]], x - feet[nearest[of]]); };
    double least = squared_distance(voxel);
    for (const Index stride : grid.strides())
      for (const Index other : {std::max(voxel - stride, 0), std::min(voxel + stride, grid.size() - 1)})
        least = std::min(least, squared_distance(other));
    return shape[voxel] < 0 ? -std::sqrt(least) : std::sqrt(least);
  });
}

LevelSet signed_distance(const VoxelMask &mask, double blur) {
  return signed_distance(blurred(
      tabulate<float>(mask.grid, [&](Index voxel, const Vec3 &) { return 0.5 - mask[voxel]; }), blur));
}

LevelSet blurred(LevelSet shape, double width) {
  const double in_voxels = width / shape.grid.spacing;
  const int reach = int(std::ceil(2.5 * in_voxels));
  if (reach == 0)
    return shape;
  std::vector<float> weights, line;
  float total = 0;
  for (int i = -reach; i <= reach; ++i)
    total += weights.emplace_back(std::exp(-0.5 * i * i / (in_voxels * in_voxels)));
  for_lines(shape.grid, [&](Index first, Index stride, int count) {
    line.resize(count + 2 * reach);
    for (int i = 0; i < std::ssize(line); ++i)
      line[i] = shape[first + stride * std::clamp(i - reach, 0, count - 1)] / total;
    for (int i = 0; i < count; ++i)
      shape[first + stride * i] = std::inner_product(weights.begin(), weights.end(), &line[i], 0.0F);
  });
  return shape;
}

LevelSet grown(LevelSet shape, double distance) {
  for (float &level : shape.values)
    level -= float(distance);
  return shape;
}

LevelSet closed(const LevelSet &shape, double radius) {
  LevelSet result = grown(signed_distance(grown(shape, radius)), -radius);
  std::ranges::transform(result.values, shape.values, result.values.begin(), std::ranges::min);
  return signed_distance(result);
}

LevelSet opened(const LevelSet &shape, double radius) {
  LevelSet result = grown(signed_distance(grown(shape, -radius)), radius);
  std::ranges::transform(result.values, shape.values, result.values.begin(), std::ranges::max);
  return signed_distance(result);
}

LevelSet thickened(const LevelSet &shape, double radius) {
  LevelSet thin = grown(opened(shape, radius), radius);
  std::ranges::transform(thin.values, shape.values, thin.values.begin(),
                         [](float thick, float solid) { return std::max(-thick, solid); });
  LevelSet result = grown(signed_distance(thin), radius);
  std::ranges::transform(result.values, shape.values, result.values.begin(), std::ranges::min);
  return signed_distance(result);
}

ShapeMeasures measure(const LevelSet &shape) {
  const double h = shape.grid.spacing;
  ShapeMeasures sum;
  shape.grid.for_each([&](Index voxel, const Vec3 &x) {
    const double filled = std::clamp(0.5 - shape[voxel] / h, 0.0, 1.0) * h * h * h;
    sum.volume += filled;
    sum.centre += filled * x;
    sum.area += std::abs(shape[voxel]) < h / 2 ? h * h : 0;
  });
  sum.centre = sum.centre / sum.volume;
  return sum;
}

} // namespace heart_em
