#include "wire/learner_messages.hpp"

#include "indaba/v1/learner.pb.h"
#include "scratch.hpp"

namespace indaba::wire {
namespace {

using Figures = google::protobuf::RepeatedPtrField<v1::Status::Figure>;

void put(const Controls& controls, v1::Controls& out) {
  out.set_journal_id(controls.journal_id);
  out.set_sequence(controls.sequence);
  out.set_event_sequence(controls.event_sequence);
  out.set_step(static_cast<v1::Controls::Step>(controls.step));
  out.set_decided_on(ticks_of(controls.decided_on));
  out.set_applies_from(ticks_of(controls.applies_from));
  out.set_utc_offset_seconds(static_cast<std::int32_t>(controls.utc_offset.count()));
  out.set_catching_up(controls.catching_up);
  out.set_halted(controls.halted);
  out.mutable_symbols()->Add(controls.symbols.begin(), controls.symbols.end());
  out.mutable_intraday()->Add(controls.intraday.begin(), controls.intraday.end());
  out.mutable_daily()->Add(controls.daily.begin(), controls.daily.end());
  for (std::size_t i = 0; i < controls.daily.size(); ++i)
    out.add_total(controls.intraday[i] + controls.daily[i]);
  out.mutable_targets()->Add(controls.targets.begin(), controls.targets.end());
  out.set_account_state(controls.account_state);
  out.set_revision(controls.revision);
}

bool take(const v1::Controls& in, Controls& controls) {
  const int weights = in.symbols_size() + 1;
  if (!v1::Controls::Step_IsValid(in.step()) || in.intraday_size() != weights || in.daily_size() != weights)
    return false;
  if (in.targets_size() != 0 && in.targets_size() != weights) return false;
  controls = {in.journal_id(),
              in.sequence(),
              in.event_sequence(),
              static_cast<model::StepKind>(in.step()),
              timestamp_at(in.decided_on()),
              timestamp_at(in.applies_from()),
              std::chrono::seconds{in.utc_offset_seconds()},
              in.catching_up(),
              in.halted(),
              {in.symbols().begin(), in.symbols().end()},
              {in.intraday().begin(), in.intraday().end()},
              {in.daily().begin(), in.daily().end()},
              {in.targets().begin(), in.targets().end()},
              in.account_state(),
              in.revision()};
  return true;
}

void put(const LogRecord& record, v1::LogRecord& out) {
  out.set_service(record.service);
  out.set_started_us(ticks_of(record.started));
  out.set_sequence(record.sequence);
  out.set_time_us(ticks_of(record.time));
  out.set_level(static_cast<v1::LogRecord::Level>(record.level));
  out.set_event(record.event);
  out.set_message(record.message);
  for (const auto& field : record.fields) {
    auto& added = *out.add_fields();
    added.set_name(field.name);
    if (const auto* text = std::get_if<std::string>(&field.value)) added.set_text(*text);
    if (const auto* number = std::get_if<double>(&field.value)) added.set_number(*number);
  }
}

bool take(const v1::LogRecord& in, LogRecord& record) {
  constexpr std::int64_t kYear2200Us = 7'258'118'400'000'000;
  if (!v1::LogRecord::Level_IsValid(in.level()) || in.sequence() == 0) return false;
  if (in.time_us() < 0 || in.time_us() > kYear2200Us) return false;
  record = {in.service(),
            LogRecord::Time{std::chrono::microseconds{in.started_us()}},
            in.sequence(),
            LogRecord::Time{std::chrono::microseconds{in.time_us()}},
            static_cast<config::LogLevel>(in.level()),
            in.event(),
            in.message()};
  for (const auto& field : in.fields()) {
    record.fields.push_back(field.has_number() ? LogField{field.name(), field.number()}
                                               : LogField{field.name(), field.text()});
  }
  return true;
}

void put(const std::map<std::string, double>& figures, Figures& out) {
  for (const auto& [name, value] : figures) {
    auto& added = *out.Add();
    added.set_name(name);
    added.set_value(value);
  }
}

void put(const Status& status, v1::Status& out) {
  out.set_service(status.service);
  out.set_state(status.state);
  out.mutable_problems()->Add(status.problems.begin(), status.problems.end());
  out.set_journal_id(status.journal_id);
  out.set_stored_sequence(status.stored_sequence);
  out.set_latest_sequence(status.latest_sequence);
  out.set_last_step(status.last_step);
  out.set_account_state(status.account_state);
  for (const auto& holding : status.holdings) {
    auto& added = *out.add_holdings();
    added.set_symbol(holding.symbol);
    added.set_intraday_weight(holding.intraday_weight);
    added.set_daily_weight(holding.daily_weight);
    added.set_shares(holding.shares);
    added.set_price(holding.price);
    added.set_target(holding.target);
    added.set_member(holding.member);
    added.set_stuck(holding.stuck);
  }
  put(status.figures, *out.mutable_figures());
  put(status.counters, *out.mutable_counters());
  out.mutable_notices()->Add(status.notices.begin(), status.notices.end());
  out.mutable_explanation()->Add(status.explanation.begin(), status.explanation.end());
  out.set_price_unit(status.price_unit);
}

Status status_in(const v1::Status& in) {
  Status status{in.service(),    in.state(),           {in.problems().begin(), in.problems().end()},
                in.journal_id(), in.stored_sequence(), in.latest_sequence(),
                in.last_step(),  in.account_state()};
  for (const auto& holding : in.holdings()) {
    status.holdings.push_back({holding.symbol(), holding.intraday_weight(), holding.daily_weight(),
                               holding.shares(), holding.price(), holding.target(), holding.member(),
                               holding.stuck()});
  }
  for (const auto& figure : in.figures()) status.figures[figure.name()] = figure.value();
  for (const auto& counter : in.counters()) status.counters[counter.name()] = counter.value();
  status.notices = {in.notices().begin(), in.notices().end()};
  status.explanation = {in.explanation().begin(), in.explanation().end()};
  status.price_unit = in.price_unit();
  return status;
}

}  // namespace

std::string encode(const Controls& controls) {
  Scratch<v1::Controls> out;
  put(controls, *out);
  return out->SerializeAsString();
}

bool decode(std::string_view bytes, Controls& controls) {
  Scratch<v1::Controls> in;
  return in.parse(bytes) && take(*in, controls);
}

std::string encode(const LogRecord& record) {
  Scratch<v1::LogRecord> out;
  put(record, *out);
  return out->SerializeAsString();
}

bool decode(std::string_view bytes, LogRecord& record) {
  Scratch<v1::LogRecord> in;
  return in.parse(bytes) && take(*in, record);
}

std::string encode(const AdminRequest& request) {
  Scratch<v1::AdminRequest> out;
  out->set_command(static_cast<v1::AdminRequest::Command>(request.command));
  out->set_amount(request.amount);
  out->set_id(request.id);
  out->set_configuration(request.configuration);
  out->mutable_stream_differences()->Add(request.stream_differences.begin(),
                                         request.stream_differences.end());
  return out->SerializeAsString();
}

bool decode(std::string_view bytes, AdminRequest& request) {
  Scratch<v1::AdminRequest> in;
  if (!in.parse(bytes) || !v1::AdminRequest::Command_IsValid(in->command())) return false;
  request = static_cast<AdminCommand>(in->command());
  request.amount = in->amount();
  request.id = in->id();
  request.configuration = in->configuration();
  request.stream_differences = {in->stream_differences().begin(), in->stream_differences().end()};
  return in->command() != v1::AdminRequest::UNKNOWN;
}

std::string encode(const AdminReply& reply) {
  Scratch<v1::AdminReply> out;
  put(reply.status, *out->mutable_status());
  if (reply.controls) put(*reply.controls, *out->mutable_controls());
  for (const auto& record : reply.logs) put(record, *out->add_logs());
  out->mutable_differences()->Add(reply.differences.begin(), reply.differences.end());
  out->set_refusal(reply.refusal);
  return out->SerializeAsString();
}

bool decode(std::string_view bytes, AdminReply& reply) {
  Scratch<v1::AdminReply> in;
  if (!in.parse(bytes) || !in->has_status()) return false;
  reply = {.status = status_in(in->status()),
           .differences = {in->differences().begin(), in->differences().end()},
           .refusal = in->refusal()};
  for (const auto& record : in->logs()) {
    if (!take(record, reply.logs.emplace_back())) return false;
  }
  return !in->has_controls() || take(in->controls(), reply.controls.emplace());
}

}  // namespace indaba::wire
