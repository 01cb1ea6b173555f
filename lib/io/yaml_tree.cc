#include "io/yaml_tree.h"

#include "io/files.h"
#include "io/origins.h"

#include <algorithm>
#include <bit>
#include <fmt/format.h>
#include <map>
#include <sstream>
#include <utility>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

namespace heart_em {
namespace {

constexpr std::size_t max_file_bytes = 1 << 20;
constexpr std::size_t max_depth = 32;
// With aliases expanded, since a few lines of them can stand for gigabytes.
constexpr std::size_t max_values = 200'000;
constexpr std::size_t max_text_bytes = 16 << 20;

/// Builds the tree from the parser's events, which lets it stop at a limit before the memory is spent.
class TreeBuilder : public YAML::EventHandler {
public:
  TreeBuilder(const YamlSource &source, std::string_view text) : source_(source), text_(text) {}

  YamlNode root;

  void OnDocumentStart(const YAML::Mark &mark) override {
    // At a stray comma yaml-cpp starts empty documents for ever.
    if (std::exchange(document_start_, mark.pos) == mark.pos)
      throw YAML::ParserException(mark, "a sign is out of place");
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark &mark, YAML::anchor_t anchor) override {
    // The mark of an empty value is that of whatever follows it.
    const auto rest = text_.substr(std::min<std::size_t>(mark.pos, text_.size()));
    const std::string word(rest.substr(0, rest.find_first_of(" \t\n,]}")));
    if (word == "~" || word == "null" || word == "Null" || word == "NULL")
      add({.kind = YamlNode::none, .value = word, .line = line_of(mark)}, anchor);
    else
      add({.line = line_of(mark)}, anchor);
  }

  void OnScalar(const YAML::Mark &mark, const std::string &tag, YAML::anchor_t anchor,
                const std::string &value) override {
    refuse_tag(mark, tag);
    if (!is_utf8(value))
      throw source_.fault(line_of(mark), "has a character that is not UTF-8. Save the file as UTF-8.");
    const bool is_none = tag == "?" && (value == "none" || value == "None");
    add({.kind = is_none ? YamlNode::none : YamlNode::text,
         .value = value,
         .line = line_of(mark),
         .is_quoted = tag == "!"},
        anchor);
  }

  void OnAlias(const YAML::Mark &mark, YAML::anchor_t anchor) override {
    const auto found = anchored_.find(anchor);
    if (found == anchored_.end())
      throw source_.fault(line_of(mark), "an alias stands inside the value that it names. Move it out.");
    count(found->second, open_.size(), line_of(mark));
    add(found->second, YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark &mark, const std::string &tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value) override {
    open(YamlNode::list, mark, tag, anchor);
  }
  void OnMapStart(const YAML::Mark &mark, const std::string &tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value) override {
    open(YamlNode::map, mark, tag, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

private:
  struct Open {
    YamlNode node;
    YAML::anchor_t anchor;
    std::optional<YamlNode> key;
    std::map<std::string, int> key_lines;
    std::vector<YamlNode> merged;
  };

  static int line_of(const YAML::Mark &mark) { return mark.line + 1; }

  void refuse_tag(const YAML::Mark &mark, const std::string &tag) const {
    if (tag.size() > 1 && !tag.starts_with("tag:yaml.org"))
      throw source_.fault(
          line_of(mark),
          fmt::format("the tag {} means nothing here. Remove it, or put the text in quotes.", tag));
  }

  void count(const YamlNode &node, std::size_t depth, int line) {
    n_bytes_ += node.name.size() + node.value.size();
    if (++n_values_ > max_values || n_bytes_ > max_text_bytes)
      throw source_.fault(
          line, fmt::format("the input passes the limit of {} values or {} MB, with aliases expanded.",
                            max_values, max_text_bytes >> 20));
    if (depth > max_depth)
      throw source_.fault(line, fmt::format("the input passes the limit of {} nested levels.", max_depth));
    for (const YamlNode &child : node.children)
      count(child, depth + 1, line);
  }

  void open(YamlNode::Kind kind, const YAML::Mark &mark, const std::string &tag, YAML::anchor_t anchor) {
    refuse_tag(mark, tag);
    open_.push_back({{.kind = kind, .line = line_of(mark)}, anchor});
    count(open_.back().node, open_.size(), line_of(mark));
  }

  void close() {
    Open closed = std::move(open_.back());
    open_.pop_back();
    std::vector<YamlNode> inherited;
    for (YamlNode &other : closed.merged)
      for (YamlNode &child : other.children)
        if (closed.key_lines.emplace(child.name, child.line).second)
          inherited.push_back(std::move(child));
    closed.node.children.insert(closed.node.children.begin(), inherited.begin(), inherited.end());
    add(std::move(closed.node), closed.anchor);
  }

  void add(YamlNode node, YAML::anchor_t anchor) {
    if (node.children.empty())
      count(node, open_.size(), node.line);
    if (anchor != YAML::NullAnchor)
      anchored_[anchor] = node;
    if (open_.empty())
      add_document(std::move(node));
    else if (open_.back().node.kind == YamlNode::list)
      open_.back().node.children.push_back(std::move(node));
    else
      add_to_map(open_.back(), std::move(node));
  }

  void add_document(YamlNode node) {
    if (root.kind == YamlNode::empty)
      root = std::move(node);
    else if (node.kind != YamlNode::empty)
      throw source_.fault(node.line, "a second document starts here. Join the two, or use \"extends\".");
  }

  void add_to_map(Open &map, YamlNode node) {
    if (!map.key) {
      if (node.value.empty())
        throw source_.fault(node.line, "a key must be a name, as in \"period: 0.8 s\".");
      if (const auto [first, is_new] = map.key_lines.emplace(node.value, node.line); !is_new)
        throw source_.fault(
            node.line,
            fmt::format("the key \"{}\" is repeated; it is on line {} already. Keep one of the two.",
                        node.value, first->second));
      map.key = std::move(node);
      return;
    }
    node.name = map.key->value;
    node.line = map.key->line;
    const bool merges = node.name == "<<" && !map.key->is_quoted;
    map.key.reset();
    if (!merges) {
      map.node.children.push_back(std::move(node));
      return;
    }
    map.merged = node.kind == YamlNode::list ? node.children : std::vector{node};
    if (!std::ranges::all_of(map.merged, [](const YamlNode &other) { return other.kind == YamlNode::map; }))
      throw source_.fault(node.line, "\"<<\" merges sections, as in \"<<: *name\".");
  }

  const YamlSource &source_;
  std::string_view text_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, YamlNode> anchored_;
  int document_start_ = -1;
  std::size_t n_values_ = 0, n_bytes_ = 0;
};

std::vector<std::string> split(const std::string &text, char separator) {
  std::vector<std::string> parts;
  std::istringstream in(text + separator);
  for (std::string part; std::getline(in, part, separator);)
    parts.push_back(part);
  return parts;
}

void check_indents(const YamlSource &source, const std::vector<std::string> &lines) {
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const auto start = lines[i].find_first_not_of(" \t");
    if (start == std::string::npos || lines[i][start] == '#')
      continue;
    if (lines[i].find('\t') < start)
      throw source.fault(i + 1, "is indented with a tab, which YAML forbids. Use spaces.");
    const auto end_of_key = std::min(lines[i].find_first_of(":\"'"), lines[i].size());
    if (lines[i].substr(start).starts_with("\u00a0") || lines[i].substr(end_of_key).starts_with(":\u00a0"))
      throw source.fault(i + 1, "has a no-break space beside its key, as pasted text can. Use plain spaces.");
  }
}

std::string syntax_hint(const std::string &line) {
  const std::string code = line.substr(0, line.find(" #"));
  const auto bracket = code.rfind(']');
  if (bracket != std::string::npos && code.find_first_not_of(" ,}", bracket + 1) != std::string::npos)
    return "Each number of a vector carries its unit, as in [1 mm, 2 mm, 3 mm].";
  return "Check the indents, brackets and quotes here and just above, and put a text that holds \": \" in "
         "quotes.";
}

YamlNode parse(const YamlSource &source, const std::string &text) {
  const auto lines = split(text, '\n');
  check_indents(source, lines);
  // yaml-cpp ends a quoted text silently at the end of the input, but not at the end of a document.
  const std::string closed = text + "\n...\n";
  std::istringstream in(closed);
  TreeBuilder builder(source, closed);
  try {
    for (YAML::Parser parser(in); parser.HandleNextDocument(builder);) {
    }
  } catch (const YAML::Exception &error) {
    const int line =
        std::clamp<int>(error.mark.line, 0, text.ends_with('\n') ? lines.size() - 2 : lines.size() - 1);
    const std::string cause =
        error.msg == YAML::ErrorMsg::DOC_IN_SCALAR ? "a quote is never closed" : error.msg;
    throw source.fault(line + 1, fmt::format("is not valid YAML ({}). {}", cause, syntax_hint(lines[line])));
  }
  return std::move(builder.root);
}

/// A value that is no YAML may still be a title or a path, so it is left for its setting to judge.
YamlNode parse_override(const YamlSource &source, const std::string &value) {
  YamlNode node;
  try {
    node = parse(source, value);
  } catch (const Error &) {
    node = {.kind = YamlNode::text, .value = value, .typed = value};
  }
  if (!node.is_quoted)
    node.typed = value;
  node.line = 1;
  return node;
}

} // namespace

const YamlNode *YamlNode::find(const std::string &key) const {
  const auto found = std::ranges::find(children, key, &YamlNode::name);
  return found == children.end() ? nullptr : &*found;
}

YamlSource YamlSource::of_file(const std::filesystem::path &file) {
  const std::string text = read_text_file(file, max_file_bytes);
  YamlSource source{file.string(), std::filesystem::absolute(file).parent_path()};
  source.root = parse(source, text);
  if (source.root.kind != YamlNode::map && source.root.kind != YamlNode::empty)
    throw source.fault(source.root.line,
                       "expected lines of the form \"key: value\". Is this a parameter file?");
  return source;
}

YamlSource YamlSource::of_override(const std::string &assignment) {
  YamlSource source{"--set " + assignment, std::filesystem::current_path(), {}, true};
  const auto sign = assignment.find('=');
  const auto names = split(dotted_key(assignment.substr(0, sign)), '.');
  if (sign == std::string::npos || std::ranges::count(names, "") > 0 || names.size() > max_depth ||
      !is_utf8(assignment.substr(0, sign)))
    throw source.fault(0, "expected key=value, as in --set time.beats=2.");
  source.root = parse_override(source, assignment.substr(sign + 1));
  for (auto name = names.rbegin(); name != names.rend(); ++name) {
    source.root.name = *name;
    source.root = {.kind = YamlNode::map, .children = {std::move(source.root)}};
  }
  return source;
}

std::string YamlSource::place(int line) const {
  return is_override ? name : fmt::format("{}:{}", name, line);
}

bool is_utf8(std::string_view text) {
  int owed = 0;
  for (const unsigned char byte : text) {
    const int ones = std::countl_one(byte);
    if ((ones == 1) != (owed > 0) || byte == 0xc0 || byte == 0xc1 || byte > 0xf4)
      return false;
    owed = ones == 1 ? owed - 1 : std::max(ones - 1, 0);
  }
  return owed == 0;
}

} // namespace heart_em
