#include "mesh_io/headers.h"

#include "mesh_io/limits.h"

#include <charconv>
#include <cstring>

namespace heart_em {
namespace {

/// Coordinates and connectivity that are compressed shrink far less than this.
constexpr std::size_t best_compression = 200;

void check_count(const RawMesh &named, std::int64_t count, std::size_t room, int numbers_per_item = 1) {
  if (const std::string cause = why_too_many(count, room, numbers_per_item); !cause.empty())
    throw named.error(cause);
}

/// Checks the whole numbers that follow each occurrence of a keyword on its line.
void check_after(const RawMesh &named, std::string_view text, std::string_view keyword, std::size_t room) {
  for (std::size_t at = 0; (at = text.find(keyword, at)) != text.npos;) {
    at += keyword.size();
    for (const int numbers_per_item : {1, 30}) {
      at = std::min(text.find_first_not_of(" \t\"'", at), text.size());
      std::int64_t count = 0;
      const auto [end, fault] = std::from_chars(text.data() + at, text.data() + text.size(), count);
      if (fault == std::errc::invalid_argument)
        break;
      check_count(named, fault == std::errc() ? count : INT64_MAX, room, numbers_per_item);
      at = end - text.data();
    }
  }
}

void check_stl(const RawMesh &named, std::string_view bytes) {
  constexpr std::size_t head = 84, per_triangle = 50;
  const bool is_text = bytes.substr(0, 1000).find('\0') == bytes.npos;
  if (is_text &&
      bytes.substr(bytes.size() - std::min<std::size_t>(bytes.size(), 300)).find("endsolid") != bytes.npos)
    return;
  if (is_text || bytes.size() < head)
    throw named.error("is cut short, damaged or no STL file. Save it again.");
  std::uint32_t count = 0;
  std::memcpy(&count, &bytes[head - sizeof count], sizeof count);
  check_count(named, count, (bytes.size() - head) / per_triangle);
}

} // namespace

void check_headers(const RawMesh &named, std::string_view bytes) {
  const std::string ending = ending_of(named.file);
  if (ending == ".stl") {
    check_stl(named, bytes);
  } else if (ending == ".ply") {
    for (const char *keyword : {"\nelement vertex ", "\nelement face "})
      check_after(named, bytes.substr(0, bytes.find("end_header")), keyword, bytes.size() / 4);
  } else if (ending == ".vtk") {
    for (const char *keyword : {"\nPOINTS ", "\nCELLS ", "\nCELL_TYPES ", "\nPOLYGONS ", "\nLINES ",
                                "\nVERTICES ", "\nTRIANGLE_STRIPS ", "\nPOINT_DATA ", "\nCELL_DATA "})
      check_after(named, bytes, keyword, bytes.size());
  } else if (ending != ".obj") {
    const std::string_view xml = bytes.substr(0, bytes.find("<AppendedData"));
    const bool is_compressed = xml.substr(0, 1000).find("compressor") != xml.npos;
    for (const char *keyword : {"NumberOfPoints=", "NumberOfCells=", "NumberOfPolys=", "NumberOfStrips=",
                                "NumberOfLines=", "NumberOfVerts=", "NumberOfTuples=", "NumberOfComponents="})
      check_after(named, xml, keyword, bytes.size() * (is_compressed ? best_compression : 1));
  }
}

std::vector<std::string> part_names(std::string_view bytes, std::string_view keyword,
                                    std::string_view face_keyword) {
  std::vector<std::string> names;
  for (std::size_t start = 0, end = 0; (start = bytes.find_first_not_of(" \t\r\n", end)) != bytes.npos;) {
    end = std::min(bytes.find_first_of("\r\n", start), bytes.size());
    const std::string_view line = bytes.substr(start, end - start),
                           word = line.substr(0, line.find_first_of(" \t"));
    if (word == keyword)
      names.push_back(printable(line.substr(std::min(line.size(), word.size() + 1))));
    else if (word == face_keyword && names.empty())
      names.emplace_back();
  }
  return names;
}

} // namespace heart_em
