#pragma once

#include <cstdint>
#include <string>

namespace heart_em {

constexpr std::size_t largest_mesh_file = std::size_t(16) << 30;

/// Of the nodes of a mesh, and of its elements.
constexpr std::int64_t most_mesh_items = 100'000'000;

inline std::string item_limit_text() {
  return "the limit of 100 million. Give a coarser mesh.";
}

/// Why a file with `room` for so many items cannot have the number that it announces; empty if it can.
inline std::string why_too_many(std::int64_t announced, std::uint64_t room, int numbers_per_item = 1) {
  const std::string claim = "announces " + std::to_string(announced) + " items, ";
  if (announced < 0 || std::uint64_t(announced) > room)
    return claim + "which the file cannot hold. It is cut short or damaged; save it again.";
  return announced > most_mesh_items * numbers_per_item ? claim + "more than " + item_limit_text() : "";
}

} // namespace heart_em
