#include "step_files.hpp"

#include <fmt/format.h>

#include "base/csv_out.hpp"
#include "step_columns.hpp"

namespace indaba::store {
namespace {

constexpr std::size_t kValuesInABatch = 8192;

}  // namespace

void end_row(std::string& row, std::span<const double> cells) {
  for (const double cell : cells) base::append_number(row += ',', cell);
  row += '\n';
}

StepFiles::StepFiles(const StagedFolder& folder)
    : controls_path_(folder / "controls.csv"),
      members_(folder / "members.csv"),
      pnl_(folder / "pnl.csv"),
      controls_(controls_path_),
      account_(folder / "account.csv"),
      fills_(folder / "fills.csv") {
  pnl_.buffer() = fmt::format("time,step,{}\n", fmt::join(kPnlColumns, ","));
  members_.buffer() = "date,symbol,change,reason\n";
  fills_.buffer() = "time,symbol,quantity,price,fees\n";
}

void StepFiles::set_members(const std::vector<std::string>& symbols) {
  columns_.set_members(decisions_, symbols);
}

void StepFiles::add(const MemberRow& row) {
  std::string& text = members_.buffer() += row.date;
  for (const auto* cell : {&row.symbol, &row.change, &row.reason}) base::append_text(text += ',', *cell);
  text += '\n';
}

void StepFiles::add(const engine::Decision& decision) {
  if (decisions_++ == 0) {
    controls_.buffer() = columns_.first_heading();
    account_.buffer() = fmt::format(
        "time,{}\n", fmt::join(std::span{kAccountColumns}.first(account_columns(shows_transfers_)), ","));
  }
  filling_.decisions.push_back(decision);
  filling_.weights.insert(filling_.weights.end(), decision.step.weights.begin(), decision.step.weights.end());
  hand_over_if_full();
}

void StepFiles::add(const engine::Fill& fill, const std::string& symbol) {
  filling_.fills.emplace_back(fill, symbol);
  hand_over_if_full();
}

void StepFiles::close() {
  if (written_.valid()) written_.get();
  write(filling_);
  for (TextFile* file : {&pnl_, &controls_, &account_, &fills_, &members_}) file->close();
  columns_.spread_out(controls_path_);
}

void StepFiles::hand_over_if_full() {
  if (filling_.weights.size() + filling_.fills.size() < kValuesInABatch) return;
  if (written_.valid()) written_.get();
  std::swap(filling_, writing_);
  written_ = std::async(std::launch::async, [this] { write(writing_); });
}

void StepFiles::write(Batch& batch) {
  std::span<const double> weights = batch.weights;
  for (const auto& decision : batch.decisions) {
    write(decision, weights.first(decision.step.weights.size()));
    weights = weights.subspan(decision.step.weights.size());
  }
  for (const auto& [fill, symbol] : batch.fills) write(fill, symbol);
  batch.decisions.clear();
  batch.weights.clear();
  batch.fills.clear();
}

void StepFiles::write(const engine::Decision& decision, std::span<const double> weights) {
  const model::Step& step = decision.step;
  const std::string& time = text_of(step.time, step.utc_offset);
  const auto step_row = [&](TextFile& file) -> std::string& {
    return file.buffer().append(time).append(1, ',').append(name_of(step.kind));
  };
  end_row(step_row(pnl_), cells_of(step));
  end_row(step_row(controls_), weights);
  const auto totals = cells_of(decision.account);
  end_row(account_.buffer() += time, std::span{totals}.first(account_columns(shows_transfers_)));
}

void StepFiles::write(const engine::Fill& fill, const std::string& symbol) {
  std::string& row = fills_.buffer() += text_of(fill.time, fill.utc_offset);
  base::append_text(row += ',', symbol);
  const fmt::format_int quantity{fill.quantity};
  end_row((row += ',').append(quantity.data(), quantity.size()), std::array{fill.price, fill.fees});
}

const std::string& StepFiles::text_of(market::Timestamp time, std::chrono::seconds utc_offset) {
  if (last_time_text_.empty() || time != last_time_) last_time_text_ = market::format_time(time, utc_offset);
  last_time_ = time;
  return last_time_text_;
}

}  // namespace indaba::store
