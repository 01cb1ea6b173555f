#pragma once

#include "reconstruction/segmentation.h"

namespace heart_em {

/// Gives every part a meaning, from shapes and contacts alone, and adds the blood of empty walls. The
/// meanings that the user has given stay. What is ambiguous is an input error.
void recognise_parts(Segmentation &heart);

} // namespace heart_em
