#include "mesh_io/xdmf_document.h"

#include "io/files.h"
#include "mesh_io/hdf5_file.h"
#include "mesh_io/limits.h"
#include "mesh_io/scanner.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

namespace fs = std::filesystem;

constexpr int most_numbers_per_item = 30;

std::string trimmed(std::string_view text) {
  const std::size_t start = std::min(text.find_first_not_of(" \t\n"), text.size());
  return std::string(text.substr(start, text.find_last_not_of(" \t\n") + 1 - start));
}

/// Whether an XPath walks down the document only once, so that it takes time in proportion to it.
bool is_plain_path(std::string path) {
  for (std::size_t at = 0; (at = path.find("self::")) != std::string::npos;)
    path.erase(at, 6);
  int depth = 0;
  char quote = 0;
  for (const char c : path)
    if (quote)
      quote = c == quote ? 0 : quote;
    else if (c == '"' || c == '\'')
      quote = c;
    else if (depth += (c == '[') - (c == ']');
             depth > 1 || c == ':' || c == '.' || c == '|' || c == '(' || (depth > 0 && c == '/'))
      return false;
  return path.size() < 500 && path.find("//", 1) == std::string::npos;
}

} // namespace

std::string attribute(pugi::xml_node node, std::initializer_list<const char *> names, const char *fallback) {
  for (const char *name : names)
    if (const pugi::xml_attribute found = node.attribute(name))
      return lower_case(printable(found.value()));
  return fallback;
}

XdmfDocument::XdmfDocument(fs::path file)
    : file_(std::move(file)), text_(read_text_file(file_, largest_mesh_file)) {
  const pugi::xml_parse_result result =
      document_.load_buffer(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!result)
    throw input_error(
        fmt::format("{}:{}: is cut short, damaged or no XML; save it again. The parser says: {}.",
                    file_.string(), line_at(result.offset), result.description()));
  if (root().name() != std::string_view("Xdmf"))
    throw error(root(), "does not start with <Xdmf>. Is it the right file?");
}

std::size_t XdmfDocument::line_at(std::ptrdiff_t offset) const {
  return 1 + std::ranges::count(std::string_view(text_).substr(0, std::max<std::ptrdiff_t>(offset, 0)), '\n');
}

Error XdmfDocument::error(Node node, const std::string &message) const {
  return input_error(fmt::format("{}:{}: {}", file_.string(), line_at(node.offset_debug()), message));
}

std::vector<pugi::xml_node> XdmfDocument::select(Node place, const std::string &path) const {
  const auto refusal = [&] {
    return error(place,
                 fmt::format("refers to \"{}\", which is not a plain path to a part of this file. Write that "
                             "part in its place.",
                             printable(path)));
  };
  if (!is_plain_path(path))
    throw refusal();
  std::vector<Node> nodes;
  try {
    for (const pugi::xpath_node &found : document_.select_nodes(path.c_str()))
      nodes.push_back(found.node());
  } catch (const pugi::xpath_exception &) {
    throw refusal();
  }
  if (nodes.empty())
    throw refusal();
  return nodes;
}

pugi::xml_node XdmfDocument::resolved(Node node) const {
  for (int hops = 0; const pugi::xml_attribute reference = node.attribute("Reference"); ++hops) {
    if (hops == 8)
      throw error(node, "references lead in a circle. Write the data in their place.");
    node = select(
        node, trimmed(attribute(node, {"Reference"}) == "xml" ? node.child_value() : reference.value()))[0];
  }
  return node;
}

std::vector<pugi::xml_node> XdmfDocument::children(Node parent, std::string_view name) const {
  std::vector<Node> found;
  for (const Node child : parent.children()) {
    std::vector<Node> nodes{child};
    if (std::string_view(child.name()).ends_with(":include")) {
      if (const fs::path other = child.attribute("href").value();
          !other.empty() && other.filename() != file_.filename())
        throw error(child, fmt::format("includes the file \"{}\". Save the mesh into one XDMF file.",
                                       printable(other.string())));
      std::string path = child.attribute("xpointer").value();
      if (path.starts_with("xpointer(") && path.ends_with(')'))
        path = path.substr(9, path.size() - 10);
      nodes = select(child, path);
    }
    for (const Node node : nodes)
      if (node.name() == name)
        found.push_back(resolved(node));
  }
  return found;
}

std::size_t XdmfDocument::announced_size(Node item) const {
  Scanner in(file_, item.attribute("Dimensions").value(), line_at(item.offset_debug()));
  if (in.at_end())
    throw in.error("a DataItem has no Dimensions. Save the file again.");
  double size = 1;
  while (!in.at_end())
    if (size *= static_cast<double>(in.integer()); size < 0 || size > most_numbers_per_item * most_mesh_items)
      throw in.error(
          fmt::format("announces {:g} numbers, more than a mesh within {}", size, item_limit_text()));
  return static_cast<std::size_t>(size);
}

std::pair<fs::path, std::string> XdmfDocument::data_set(Node item) const {
  const std::string text = trimmed(item.child_value());
  const std::size_t colon = text.find(':', 2); // The first may be that of a drive.
  if (colon == std::string::npos)
    throw error(item, "expected the place of the data, as in mesh.h5:/points. Save the file again.");
  std::string written = text.substr(0, colon);
  std::ranges::replace(written, '\\', '/');
  // Some programs write the path that the file had where they ran.
  std::error_code ignored;
  const fs::path as_written = file_.parent_path() / written;
  return {fs::is_regular_file(as_written, ignored) ? as_written : file_.parent_path() / as_written.filename(),
          text.substr(colon + 1)};
}

std::vector<double> XdmfDocument::values(Node item) const {
  const std::string type = attribute(item, {"ItemType"}, "uniform"),
                    format = attribute(item, {"Format"}, "xml");
  if (type != "uniform" || (format != "xml" && !format.starts_with("hdf")))
    throw error(item, fmt::format("has data of the kind \"{}\". Save plain arrays, as XML or HDF.",
                                  type == "uniform" ? format : type));
  const std::size_t size = announced_size(item);
  if (format != "xml") {
    const auto [file, name] = data_set(item);
    return read_hdf5(file, name, size);
  }
  std::vector<double> numbers;
  for (const Node piece : item.children())
    if (piece.type() == pugi::node_pcdata || piece.type() == pugi::node_cdata)
      for (Scanner in(file_, piece.value(), line_at(piece.offset_debug())); !in.at_end();)
        numbers.push_back(in.real());
  if (numbers.size() != size)
    throw error(item, fmt::format("announces {} numbers, but holds {}. It is damaged; save it again.", size,
                                  numbers.size()));
  return numbers;
}

Paths XdmfDocument::data_files() const {
  Paths files;
  for (const pugi::xpath_node &item : document_.select_nodes("//DataItem[not(@Reference)]"))
    if (attribute(item.node(), {"Format"}).starts_with("hdf"))
      if (const fs::path file = data_set(item.node()).first; files.empty() || files.back() != file)
        files.push_back(file);
  return files;
}

} // namespace heart_em
