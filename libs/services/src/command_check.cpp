#include "command_check.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "store/setting_changes.hpp"

namespace indaba::services {
namespace {

using Kind = store::Command::Kind;

void require_a_running_account(const engine::Engine& engine, const store::StreamPosition& progress) {
  if (progress.ended) throw InputError("the stream has ended");
  if (!progress.controls) {
    throw InputError("there is no decision yet, and until there is one a restart takes any configuration");
  }
  if (engine.position() < progress.event) {
    throw InputError(
        "the learner has yet to come back to where it stopped; try again once ingest is running");
  }
}

void check_transfer(const wire::AdminRequest& request, const engine::Engine& engine,
                    const store::RunSettings& run, store::Command command, CheckedRequest& checked) {
  if (request.id.empty()) throw InputError("a transfer needs an id");
  const auto earlier = std::ranges::find(run.commands, request.id, &store::Command::id);
  if (earlier != run.commands.end()) {
    if (earlier->amount != request.amount) throw InputError("a transfer of another amount has that id");
    checked.differences.push_back(
        fmt::format("It was already stored after event {}, and counts once.", earlier->after_event));
    return;
  }
  engine.check({.kind = Kind::transfer, .amount = request.amount});
  command.id = request.id;
  command.amount = request.amount;
  checked.command = std::move(command);
}

void check_change(const wire::AdminRequest& request, const engine::Engine& engine,
                  const store::RunSettings& run, store::Command command, CheckedRequest& checked) {
  const auto wanted = store::as_continuation_of(
      run.first, config::overridden(config::from_json(request.configuration, "the new configuration"), {}));
  for (const auto& change : store::setting_changes(run.latest(), wanted)) {
    checked.differences.push_back(describe(change));
    if (change.effect == store::SettingChange::Effect::never) throw InputError(describe(change));
  }
  engine.check({.kind = Kind::change, .settings = config::engine_settings(wanted)});

  command.configuration = wanted;
  command.differences = checked.differences;
  for (const auto& line : request.stream_differences) command.differences.push_back(base::printable(line));
  // A client that heard no answer sends the same again.
  const bool repeats =
      checked.differences.empty() && config::to_json(wanted) == config::to_json(run.latest());
  if (request.command == wire::AdminCommand::change && !command.differences.empty() && !repeats)
    checked.command = std::move(command);
}

}  // namespace

CheckedRequest check_request(const wire::AdminRequest& request, const engine::Engine& engine,
                             const store::RunSettings& run, const store::StreamPosition& progress) {
  const auto command_to = [&](Kind kind) { return store::Command{progress.event, kind}; };
  CheckedRequest checked;
  try {
    switch (request.command) {
      case wire::AdminCommand::status:
      case wire::AdminCommand::controls:
      case wire::AdminCommand::logs:
        break;
      case wire::AdminCommand::halt:
        return {command_to(Kind::halt)};
      case wire::AdminCommand::halt_and_flatten:
        return {command_to(Kind::halt_and_flatten)};
      case wire::AdminCommand::resume:
        return {command_to(Kind::resume)};
      case wire::AdminCommand::transfer:
        require_a_running_account(engine, progress);
        check_transfer(request, engine, run, command_to(Kind::transfer), checked);
        break;
      case wire::AdminCommand::check_change:
      case wire::AdminCommand::change:
        require_a_running_account(engine, progress);
        check_change(request, engine, run, command_to(Kind::change), checked);
        break;
    }
  } catch (const InputError& error) {
    checked.refusal = base::printable_error(error.what());
  }
  return checked;
}

}  // namespace indaba::services
