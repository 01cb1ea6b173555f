#pragma once

#include <memory>
#include <string>
#include <variant>
#include <vector>

namespace heart_em {

/// An argument of a command, bound to the member that takes it. Only main.cc sees the parser.
struct Argument {
  std::string name; ///< As in "file" for a positional one, or "--output".
  /// A flag, a text, or the texts of an option that may be repeated.
  std::variant<bool *, std::string *, std::vector<std::string> *> target;
  std::string help;
  bool is_required = false;
};

/// One command of heart_mesh. Each has a file of its own, and a line in the list of main.cc.
class Command {
public:
  virtual ~Command() = default;
  virtual std::string name() const = 0;
  virtual std::string summary() const = 0;
  virtual std::vector<Argument> arguments() = 0;
  /// Runs on one rank, with MPI started.
  virtual void run() = 0;
};

std::unique_ptr<Command> inspect_command();
std::unique_ptr<Command> init_command();
std::unique_ptr<Command> convert_command();
std::unique_ptr<Command> generate_command();
std::unique_ptr<Command> remesh_command();

} // namespace heart_em
