#include <fmt/core.h>

#include "base/text.hpp"
#include "bus/keys.hpp"
#include "daemon_commands.hpp"
#include "feeds/live.hpp"
#include "files/symbols.hpp"
#include "store/unfinished_output.hpp"

namespace indaba::daemon {

void add_setup_commands(cli::Program& program) {
  program.command("check-feed", "Try the configured feed once, and explain a failure")
      .with_config()
      .examples({"indabad check-feed --config indaba.toml"})
      .does([](const cli::ConfigSource& source) {
        const auto check = feeds::check_feed(files::with_plain_symbols(source.load()));
        for (const auto& line : check.lines) fmt::print("{}\n", line);
        return check.works ? 0 : 1;
      });

  static std::filesystem::path stem;
  program.command("keygen", "Make a CURVE key pair, and print the public key")
      .option("--out", stem, "Writes PATH.key, which is secret, and PATH.pub")
      .required()
      .examples({"indabad keygen --out learner", "cat *.pub > allowed_keys"})
      .does([](const cli::ConfigSource&) {
        const store::Uninterrupted both_files = store::uninterrupted();
        fmt::print("{}\n", bus::write_new_keys(stem));
        fmt::print(stderr,
                   "Wrote {0}.key, for bus.secret_key_file, and {0}.pub, for the other side's "
                   "bus.allowed_keys_file.\n",
                   base::printable(stem.string()));
        return 0;
      });
}

}  // namespace indaba::daemon
