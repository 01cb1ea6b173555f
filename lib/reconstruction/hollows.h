#pragma once

#include "reconstruction/segmentation.h"

namespace heart_em {

/// Whether a part is thin, or wraps a space of its own, as walls and plates do and blood does not.
bool is_wall_like(const Segmentation &heart, int part);

/// Adds a part of blood for each empty hollow of the solid parts. An open hollow ends where less than half of
/// the view is of its lining, which puts a smooth lid on each opening.
void fill_hollows(Segmentation &heart);

} // namespace heart_em
