#include "apps/command_line.h"
#include "apps/heart_mesh/command.h"
#include "base/cache.h"
#include "base/error.h"
#include "parallel/program.h"

using namespace heart_em;

namespace {

/// In the order of the help text.
constexpr std::unique_ptr<Command> (*command_list[])() = {
    inspect_command, init_command, convert_command, remesh_command, generate_command,
};

void add_argument(CLI::App &app, const Argument &argument) {
  if (const auto *flag = std::get_if<bool *>(&argument.target))
    app.add_flag(argument.name, **flag, argument.help);
  else if (const auto *text = std::get_if<std::string *>(&argument.target))
    app.add_option(argument.name, **text, argument.help)->required(argument.is_required);
  else
    app.add_option(argument.name, *std::get<std::vector<std::string> *>(argument.target), argument.help)
        ->required(argument.is_required)
        ->allow_extra_args(false);
}

void run_command(int argc, char **argv) {
  CLI::App app("Prepares the meshes of a heart for heart_em.", "heart_mesh");
  app.set_version_flag("--version", version());
  app.require_subcommand(0, 1);
  std::vector<std::unique_ptr<Command>> commands;
  std::vector<std::string> names;
  for (const auto make : command_list) {
    Command &command = *commands.emplace_back(make());
    CLI::App &parser = *app.add_subcommand(names.emplace_back(command.name()), command.summary());
    for (const Argument &argument : command.arguments())
      add_argument(parser, argument);
  }
  if (argc > 1 && argv[1][0] != '-' && std::ranges::count(names, argv[1]) == 0)
    throw input_error("\"" + std::string(argv[1]) + "\" is not a command. " + suggestion(argv[1], names));
  if (!parse_command_line(app, argc, argv))
    return;
  for (const auto &command : commands)
    if (app.got_subcommand(command->name()))
      return command->run();
  throw input_error("name a command. See heart_mesh --help.");
}

} // namespace

int main(int argc, char **argv) {
  return run_program(argc, argv, [&](const Communicator &ranks) {
    ranks.together([&] {
      if (ranks.is_root())
        run_command(argc, argv);
    });
  });
}
