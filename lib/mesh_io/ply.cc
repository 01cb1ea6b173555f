#include "mesh_io/formats.h"
#include "mesh_io/scanner.h"

#include <bit>
#include <fmt/format.h>

// VTK's reader is not used here: it drops the labels of faces, and crashes on a file that is cut short.
namespace heart_em {
namespace {

using ReadNumber = double (*)(Scanner &, bool is_big_endian);

template <typename T>
double read_binary(Scanner &in, bool is_big_endian) {
  auto bytes = in.binary<std::array<char, sizeof(T)>>();
  if (is_big_endian != (std::endian::native == std::endian::big))
    std::ranges::reverse(bytes);
  return std::bit_cast<T>(bytes);
}

const std::map<std::string_view, ReadNumber> number_types{
    {"char", read_binary<std::int8_t>},     {"int8", read_binary<std::int8_t>},
    {"uchar", read_binary<std::uint8_t>},   {"uint8", read_binary<std::uint8_t>},
    {"short", read_binary<std::int16_t>},   {"int16", read_binary<std::int16_t>},
    {"ushort", read_binary<std::uint16_t>}, {"uint16", read_binary<std::uint16_t>},
    {"int", read_binary<std::int32_t>},     {"int32", read_binary<std::int32_t>},
    {"uint", read_binary<std::uint32_t>},   {"uint32", read_binary<std::uint32_t>},
    {"float", read_binary<float>},          {"float32", read_binary<float>},
    {"double", read_binary<double>},        {"float64", read_binary<double>}};

class PlyReader {
public:
  explicit PlyReader(const std::filesystem::path &file) : in_(file, bytes_of(file)), raw_{file} {}

  RawMesh read() {
    read_header();
    for (const Table &table : tables_) {
      if (std::ranges::count(tables_, table.name, &Table::name) > 1)
        throw damaged("an element is declared twice");
      const Fields columns = read_rows(table);
      if (table.name == "vertex")
        take_points(columns, table.n_rows);
      if (table.name == "face")
        take_face_fields(columns);
    }
    raw_.has_label_arrays = true;
    return std::move(raw_);
  }

private:
  struct Property {
    ReadNumber length, value; ///< The first is null unless it is a list.
    std::string name;
  };
  struct Table {
    std::string name;
    Index n_rows;
    std::vector<Property> properties;
  };

  Error damaged(std::string_view what) const {
    return in_.error(fmt::format("{}. The file is damaged or no PLY file; save it again.", what));
  }

  ReadNumber type_named(std::string_view word) const {
    const auto type = number_types.find(word);
    return type != number_types.end() ? type->second : throw damaged("a property has no known type");
  }

  void read_header() {
    if (in_.word() != "ply")
      throw damaged("does not start with \"ply\"");
    for (std::string_view word; (word = in_.word()) != "end_header"; in_.skip_line())
      if (word == "format") {
        word = in_.word();
        is_text_ = word == "ascii";
        is_big_endian_ = word == "binary_big_endian";
      } else if (word == "element") {
        tables_.push_back({std::string(in_.word()), in_.count(in_.integer())});
      } else if (word == "property" && !tables_.empty()) {
        word = in_.word();
        const ReadNumber length = word == "list" ? type_named(in_.word()) : nullptr;
        tables_.back().properties.push_back(
            {length, type_named(length ? in_.word() : word), printable(in_.word())});
      }
    in_.skip_line();
  }

  double number(ReadNumber type) { return is_text_ ? in_.real() : type(in_, is_big_endian_); }

  Index as_index(double x) const {
    return x >= 0 && x < 2e9 ? static_cast<Index>(x) : throw damaged("a face has a node that cannot exist");
  }

  /// Adds the faces, and returns the columns that are no lists.
  Fields read_rows(const Table &table) {
    Fields columns;
    std::vector<Index> corners;
    for (Index row = 0; row < table.n_rows && !table.properties.empty(); ++row)
      for (const auto &[length, value, name] : table.properties) {
        if (!length) {
          columns[name].values.push_back(number(value));
          continue;
        }
        const bool is_face = table.name == "face" && name.starts_with("vertex_ind");
        corners.resize(in_.count(as_index(number(length))));
        for (Index &corner : corners)
          if (const double x = number(value); is_face)
            corner = as_index(x);
        if (is_face)
          raw_.add_polygon(corners);
      }
    return columns;
  }

  void take_points(const Fields &columns, std::size_t n_points) {
    raw_.points.resize(n_points);
    for (int axis = 0; axis < 3; ++axis) {
      const auto column = columns.find(std::string(1, char('x' + axis)));
      if (column == columns.end() || column->second.values.size() != n_points)
        throw damaged("the vertices do not have x, y and z");
      for (std::size_t i = 0; i < n_points; ++i)
        raw_.points[i][axis] = column->second.values[i];
    }
  }

  /// The parts of a colour become one number, so that it can serve as a label.
  void take_face_fields(Fields columns) {
    columns.erase("alpha");
    for (const char *part : {"red", "green", "blue"})
      if (const auto column = columns.extract(part)) {
        std::vector<double> &colours = columns["colour"].values;
        colours.resize(column.mapped().values.size());
        for (std::size_t i = 0; i < colours.size(); ++i)
          colours[i] = 256 * colours[i] + column.mapped().values[i];
      }
    for (const auto &[name, field] : columns)
      raw_.add_row_field(name, field);
  }

  Scanner in_;
  RawMesh raw_;
  std::vector<Table> tables_;
  bool is_text_ = true, is_big_endian_ = false;
};

} // namespace

RawMesh read_ply(const std::filesystem::path &file) {
  return PlyReader(file).read();
}

} // namespace heart_em
