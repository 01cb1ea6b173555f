#pragma once

#include "base/section.h"

// Documents made from the declarations. Both take default settings, and change them: to describe an optional
// section, a list or a map, they bring one into being.
namespace heart_em {

/// A heading of the second level and a table for each section: key, default, allowed values, description.
std::string markdown_reference(const Section &defaults);

/// A JSON Schema (draft 7) of a parameter file, for editors.
std::string json_schema(const Section &defaults);

} // namespace heart_em
