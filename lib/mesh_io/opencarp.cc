#include "mesh_io/formats.h"
#include "mesh_io/scanner.h"

#include <fmt/format.h>
#include <optional>

namespace heart_em {
namespace {

namespace fs = std::filesystem;

void check_no_more(Scanner &in, Index n_rows) {
  in.skip_line();
  if (!in.at_end())
    throw in.error(
        fmt::format("goes on after the {} rows that its first line announces. Mend that line.", n_rows));
}

void read_points(Scanner in, std::vector<Vec3> &points) {
  const Index n = in.count(in.integer());
  for (Index i = 0; i < n; ++i) {
    in.skip_line();
    in.at_end();
    for (double &x : points.emplace_back().entries)
      x = in.in_row().real();
  }
  check_no_more(in, n);
}

struct Row {
  const ElementKind &kind;
  std::array<Index, 8> places{};
  int label = 0;

  std::span<Index> points() { return std::span(places).first(kind.n_points); }
};

Row read_row(Scanner &in) {
  in.skip_line();
  const std::string_view word = in.word();
  const ElementKind *kind = find_kind([&](const ElementKind &k) { return k.opencarp == word; });
  if (!kind)
    throw in.error(fmt::format("expected an element such as Tt or Tr, found \"{}\". {}",
                               printable(word.substr(0, 24)), supported_cells));
  Row row{*kind};
  for (Index &point : row.points())
    point = in.in_row().point();
  row.label = in.at_end_of_line() ? 0 : in.label(in.integer());
  return row;
}

/// Programs disagree on which way round the top of a hexahedron or wedge is listed, so it is measured.
void order_tops(RawMesh &raw, std::size_t n_points) {
  const std::size_t n = n_points / 2;
  Index as_given = 0, reversed = 0;
  for (Index i = 0; i < raw.cells.size(); ++i)
    if (const auto cell = raw.cells[i]; cell.size() == n_points) {
      const auto x = [&](std::size_t a) { return raw.points[cell[a]]; };
      ++(dot(x(1) - x(n - 1), x(n + 1) - x(n_points - 1)) < 0 ? reversed : as_given);
    }
  for (Index i = 0; reversed > as_given && i < raw.cells.size(); ++i)
    if (Index *cell = &raw.cells.points[raw.cells.starts[i]]; raw.cells[i].size() == n_points)
      std::swap(cell[n + 1], cell[n_points - 1]);
}

void read_fibres(const fs::path &file, RawMesh &raw) {
  for (const auto &[name, field] : read_vector_table(file)) {
    const auto n_rows = std::ssize(field.values) / 3;
    if (n_rows == raw.n_rows)
      raw.add_row_field(name, field);
    else if (n_rows == std::ssize(raw.points))
      raw.point_fields[name] = field;
    else
      throw RawMesh{file}.error(
          fmt::format("has {} rows, but the mesh has {} elements. Give a row for each, or "
                      "remove the file.",
                      n_rows, raw.n_rows));
  }
}

/// What follows the mesh's name and a separator in the name of a .surf file, if it starts so.
std::optional<std::string> suffix_after(const fs::path &mesh, const fs::path &surf) {
  const std::string stem = mesh.stem(), name = surf.stem();
  if (name == stem)
    return "";
  if (!name.starts_with(stem) || std::string_view("._-").find(name[stem.size()]) == std::string::npos)
    return {};
  return name.substr(stem.size() + 1);
}

/// The 7 and the "base" of heart.7.base.surf.
std::pair<int, std::string> label_and_name(const fs::path &mesh, const fs::path &surf) {
  const std::string suffix = suffix_after(mesh, surf).value_or(surf.stem());
  const std::size_t dot = std::min(suffix.find('.'), suffix.size());
  if (double label = 0; parse_number(suffix.substr(0, dot), label) && std::abs(label) < 2e9)
    return {static_cast<int>(label), printable(suffix.substr(std::min(dot + 1, suffix.size())))};
  return {0, printable(suffix.empty() ? surf.stem().string() : suffix)};
}

} // namespace

RawMesh read_opencarp(const fs::path &file) {
  const auto with = [&](const char *ending) { return fs::path(file).replace_extension(ending); };
  RawMesh raw{file};
  read_points(Scanner(with(".pts")), raw.points);
  Scanner in(with(".elem"));
  const Index n = in.count(in.integer());
  for (Index i = 0; i < n; ++i) {
    Row row = read_row(in);
    raw.add(row.kind, row.points(), row.label);
  }
  check_no_more(in, n);
  raw.check_points();
  order_tops(raw, 6);
  order_tops(raw, 8);
  if (fs::exists(with(".lon")))
    read_fibres(with(".lon"), raw);
  return raw;
}

Paths surf_files_of(const fs::path &file) {
  const Paths beside = files_in(file.parent_path());
  Paths surfs;
  for (const fs::path &surf : beside) {
    const auto is_closer = [&](const fs::path &other) {
      return other.extension() == ".pts" && other.stem().string().size() > file.stem().string().size() &&
             suffix_after(other, surf);
    };
    if (surf.extension() == ".surf" && suffix_after(file, surf) && std::ranges::none_of(beside, is_closer))
      surfs.push_back(surf);
  }
  return surfs;
}

std::vector<Items> read_surf(const fs::path &file, const RawMesh &mesh) {
  const auto [label, name] = label_and_name(mesh.file, file);
  std::vector<Items> surfaces;
  for (Scanner in(file); !in.at_end(); in.skip_line()) {
    const Index n = in.count(in.integer());
    Items &surface = surfaces.emplace_back();
    surface.names[0] = in.at_end_of_line() ? name : printable(in.word());
    for (Index i = 0; i < n; ++i) {
      Row row = read_row(in);
      if (row.kind.dimension != 2)
        throw in.error("expected a face, Tr or Qd. Save the surface again.");
      for (Index &point : row.points())
        if ((point -= mesh.first_number) < 0 || point >= std::ssize(mesh.points))
          throw in.error(fmt::format("{} has no node {}. Check that the two belong together.",
                                     mesh.file.filename().string(), point + mesh.first_number));
      surface.add(row.points(), label != 0 ? label : row.label);
    }
  }
  return surfaces;
}

} // namespace heart_em
