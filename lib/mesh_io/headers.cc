#include "mesh_io/headers.h"

#include "mesh_io/limits.h"
#include "mesh_io/scanner.h"

#include <arpa/inet.h>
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

/// Before version 5, each cell of a legacy file starts with its number of points, which VTK trusts.
void check_cell_lists(const RawMesh &named, std::string_view bytes, std::string_view keyword) {
  const std::size_t start = bytes.find(keyword);
  if (start == bytes.npos || bytes.substr(0, 40).find("Version 5") != bytes.npos)
    return;
  const bool is_binary = lower_case(std::string(bytes.substr(0, 400))).find("\nbinary") != bytes.npos;
  Scanner in(named.file, std::string(bytes.substr(start)),
             1 + std::ranges::count(bytes.substr(0, start), '\n'));
  const auto next = [&]() -> std::int64_t {
    return is_binary ? ntohl(in.binary<std::uint32_t>()) : in.integer();
  };
  in.word();
  std::int64_t n_cells = in.integer(), n_numbers = in.integer();
  for (in.skip_line(); n_cells > 0 && n_numbers > 0; --n_cells, --n_numbers)
    for (Index n = in.count(next()); n > 0; --n, --n_numbers)
      next();
  if (n_cells != 0 || n_numbers != 0)
    throw in.error("the cells do not add up to the size that is announced above them. The file is damaged; "
                   "save it again.");
}

void check_legacy(const RawMesh &named, std::string_view bytes) {
  for (const char *keyword : {"\nPOINTS ", "\nCELL_TYPES ", "\nPOINT_DATA ", "\nCELL_DATA "})
    check_after(named, bytes, keyword, bytes.size());
  for (const char *keyword : {"\nCELLS ", "\nPOLYGONS ", "\nLINES ", "\nVERTICES ", "\nTRIANGLE_STRIPS "}) {
    check_after(named, bytes, keyword, bytes.size());
    check_cell_lists(named, bytes, keyword);
  }
}

/// The first four bytes of raw or Base64 data as a little-endian number; 0 if there are none.
std::uint32_t first_word(std::string_view data, bool is_raw) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::uint64_t bits = 0;
  if (data.size() < 6 || (!is_raw && data.substr(0, 6).find_first_not_of(digits) != data.npos))
    return 0;
  for (const unsigned char c : data.substr(0, is_raw ? 4 : 6))
    bits = is_raw ? bits << 8 | c : bits << 6 | digits.find(static_cast<char>(c));
  return __builtin_bswap32(bits >> (is_raw ? 0 : 4));
}

/// A compressed array starts with its number of blocks.
void check_blocks(const RawMesh &named, std::string_view xml, std::string_view appended) {
  const bool is_raw = appended.substr(0, 40).find("raw") != appended.npos;
  appended.remove_prefix(std::min(appended.find('_') + 1, appended.size()));
  for (std::size_t at = 0, end = 0; (end = xml.find('>', at = xml.find("<DataArray", end))) != xml.npos;) {
    const std::string_view tag = xml.substr(at, end - at);
    std::size_t offset = 0;
    if (const std::size_t given = tag.find("offset=\""); given != tag.npos)
      std::from_chars(&tag[given] + 8, tag.end(), offset);
    if (tag.find("\"appended\"") != tag.npos)
      check_count(named, first_word(appended.substr(std::min(offset, appended.size())), is_raw),
                  appended.size());
    if (tag.find("\"binary\"") != tag.npos)
      check_count(named,
                  first_word(xml.substr(std::min(xml.find_first_not_of("> \t\r\n", end), xml.size())), false),
                  xml.size());
  }
}

void check_xml(const RawMesh &named, std::string_view bytes) {
  const std::string_view xml = bytes.substr(0, bytes.find("<AppendedData")), head = xml.substr(0, 1000);
  const bool is_compressed = head.find("DataCompressor") != head.npos;
  for (const char *keyword : {"NumberOfPoints=", "NumberOfCells=", "NumberOfPolys=", "NumberOfStrips=",
                              "NumberOfLines=", "NumberOfVerts=", "NumberOfTuples=", "NumberOfComponents="})
    check_after(named, xml, keyword, bytes.size() * (is_compressed ? best_compression : 1));
  if (is_compressed && head.find("BigEndian") == head.npos)
    check_blocks(named, xml, bytes.substr(xml.size()));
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
  if (ending == ".stl")
    check_stl(named, bytes);
  else if (ending == ".vtk")
    check_legacy(named, bytes);
  else if (ending != ".obj")
    check_xml(named, bytes);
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
