#include <fmt/format.h>

#include "core/io/text/text.h"
#include "tools/cli/console.h"

namespace rondo {
namespace {

/// From a type that help shows as "{a,b}".
std::string choices_of(const CLI::Option& option) {
  const std::string type = option.get_type_name();
  const size_t open = type.find('{');
  if (open == std::string::npos) return "";
  std::string words = type.substr(open + 1, type.find('}') - open - 1);
  replace_all(words, ",", " ");
  return words;
}

}  // namespace

std::string completion_script(const CLI::App& app) {
  std::string names;
  std::string cases;
  for (const CLI::App* command : app.get_subcommands([](const CLI::App*) { return true; })) {
    const std::string& name = command->get_name();
    names += name + ' ';
    std::string flags;
    for (const CLI::Option* option : command->get_options()) {
      for (const std::string& flag : option->get_lnames()) flags += "--" + flag + ' ';
      if (const std::string choices = choices_of(*option); !choices.empty())
        cases += fmt::format("    {}:{}:*) words='{}' ;;\n", name,
                             option->get_positional() ? name : option->get_name(), choices);
    }
    cases += fmt::format("    {}:*:-*) words='{}' ;;\n", name, flags);
  }
  return fmt::format(R"(_rondo() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  case ${{COMP_WORDS[1]}}:${{COMP_WORDS[COMP_CWORD - 1]}}:$word in
{}  esac
  ((COMP_CWORD > 1)) || words='{}--help --version'
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}}
complete -o default -F _rondo rondo
)",
                     cases, names);
}

}  // namespace rondo
