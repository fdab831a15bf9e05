#include <random>

#include <fmt/core.h>

#include "base/error.hpp"
#include "base/text.hpp"
#include "daemon_commands.hpp"
#include "files/symbols.hpp"
#include "monitor/admin_client.hpp"
#include "services/ingest_client.hpp"

namespace indaba::daemon {
namespace {

struct ChangeOptions {
  double timeout_seconds = 60;
  bool yes = false;
  double amount = 0;
  std::string id;

  std::chrono::milliseconds patience() const {
    return std::chrono::milliseconds{static_cast<long>(1000 * timeout_seconds)};
  }
};

/// `advice` says what to do if there is no answer.
wire::AdminReply ask_or_throw(bus::Context& context, const config::BusSettings& settings,
                              const wire::AdminRequest& request, const ChangeOptions& options,
                              const std::string& advice) {
  auto reply = monitor::ask_learner(context, settings, request, options.patience());
  if (!reply) {
    throw std::runtime_error(fmt::format("no answer from the learner on {} in {} s; is it running? {}",
                                         settings.admin, options.timeout_seconds, advice));
  }
  if (!reply->refusal.empty()) throw InputError("nothing was changed: " + reply->refusal);
  return std::move(*reply);
}

int change(const cli::ConfigSource& source, const ChangeOptions& options) {
  const auto config = files::with_plain_symbols(source.load());
  bus::Context context(config.bus);
  const auto ask_ingest = [&](bool apply) {
    auto reply = services::ask_ingest_to_change(config, context, apply, options.patience());
    if (!reply.refusal.empty()) throw InputError("nothing was changed: " + reply.refusal);
    return reply.differences;
  };
  const auto ask_learner = [&](const wire::AdminRequest& request) {
    return ask_or_throw(context, config.bus, request, options, "It is safe to repeat the command.");
  };

  // Both services check it before either stores it.
  wire::AdminRequest request(wire::AdminCommand::check_change);
  request.stream_differences = ask_ingest(false);
  auto for_learner = config;
  for_learner.account = config::resolved(config).account;  // Its host may lack this calendar file.
  request.configuration = config::to_json(for_learner);
  if (encode(request).size() > bus::SocketOptions{}.max_message_bytes) {
    throw InputError(
        "nothing was changed: the configuration, with the rows of universe.members, is over 64 KiB");
  }
  auto differences = ask_learner(request).differences;
  for (const auto& line : request.stream_differences) differences.push_back(line);

  if (differences.empty()) {
    fmt::print("Nothing differs from the running settings.\n");
    return 0;
  }
  for (const auto& line : differences) fmt::print("{}\n", base::printable(line));
  if (!options.yes) {
    fmt::print("\nNothing has changed yet. To apply this, add --yes.\n");
    return 0;
  }
  // The learner keeps the record of the whole change, so it goes first, while ingest can still say what
  // differs.
  request.command = wire::AdminCommand::change;
  const auto status = ask_learner(request).status;
  if (!request.stream_differences.empty()) ask_ingest(true);
  fmt::print("\nStored after event {}. From now on, start the services with this configuration.\n",
             status.stored_sequence);
  return 0;
}

int transfer(const cli::ConfigSource& source, const ChangeOptions& options, double sign) {
  const auto settings = source.load().bus;
  bus::Context context(settings);
  wire::AdminRequest request(wire::AdminCommand::transfer);
  request.amount = sign * options.amount;
  std::random_device entropy;
  request.id =
      options.id.empty() ? fmt::format("{:08x}{:08x}", entropy(), entropy()) : base::printable(options.id);
  auto reply =
      ask_or_throw(context, settings, request, options,
                   "It may have been stored; repeat it with --id " + request.id + ", and it counts once.");
  auto& status = reply.status;
  const std::string stored = reply.differences.empty()
                                 ? fmt::format("Stored after event {}.", status.stored_sequence)
                                 : base::printable(reply.differences.front());
  fmt::print("{} The account's equity is {}.\n", stored,
             base::printable(market::money(status.figures["account_equity"], {status.price_unit})));
  return 0;
}

}  // namespace

void add_change_commands(cli::Program& program) {
  static ChangeOptions options;
  const auto asking = [&](const std::string& name, const std::string& summary) -> cli::Command& {
    return program.command(name, summary)
        .option("--timeout", options.timeout_seconds, "Seconds to wait for each service's answer")
        .within(0.01, 3600)
        .with_config();
  };
  asking("change", "Show how a configuration differs from the running one, and apply it")
      .flag("--yes", options.yes, "Apply it; without this, nothing changes")
      .examples({"indabad change --config indaba.toml", "indabad change --config indaba.toml --yes"})
      .does([](const cli::ConfigSource& source) { return change(source, options); });

  const auto add_transfer = [&](const std::string& name, const std::string& summary, double sign) {
    asking(name, summary)
        .option("amount", options.amount, "In the prices' unit, such as cents on the JSE")
        .required()
        .within(1e-6, 1e13)
        .option("--id", options.id, "A name for it, so that repeating the command counts once")
        .examples({fmt::format("indabad {} 50000000 --config indaba.toml", name)})
        .does([sign](const cli::ConfigSource& source) { return transfer(source, options, sign); });
  };
  add_transfer("deposit", "Pay money into the paper account; its returns leave that out", 1);
  add_transfer("withdraw", "Take money out of the paper account; its returns leave that out", -1);
}

}  // namespace indaba::daemon
