#include "step_files.hpp"

#include <fmt/format.h>

#include "base/csv_out.hpp"

namespace indaba::store {
namespace {

constexpr std::size_t kValuesInABatch = 8192;

}  // namespace

void end_row(std::string& row, std::span<const double> cells) {
  for (const double cell : cells) base::append_number(row += ',', cell);
  row += '\n';
}

StepFiles::StepFiles(const StagedFolder& folder)
    : pnl_(folder / "pnl.csv"),
      controls_(folder / "controls.csv"),
      account_(folder / "account.csv"),
      fills_(folder / "fills.csv") {
  pnl_.buffer() =
      "time,step,gross,cost,net,wealth,wealth_net,cash_index,look_ahead,cost_direct,cost_spread,cost_"
      "impact\n";
  account_.buffer() =
      "time,cash,equity,other,exposure,turnover,spread,commission,impact,tax,borrowing,interest,dividends\n";
  fills_.buffer() = "time,symbol,quantity,price,fees\n";
}

void StepFiles::name_stocks(const std::vector<std::string>& symbols) {
  std::string& header = controls_.buffer() += "time,step";
  for (const auto& symbol : symbols)
    base::append_text(header += ',', symbol == "CASH" ? "CASH.STOCK" : symbol);
  header += ",CASH\n";
}

void StepFiles::add(const Decision& decision) {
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
  for (TextFile* file : {&pnl_, &controls_, &account_, &fills_}) file->close();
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

void StepFiles::write(const Decision& decision, std::span<const double> weights) {
  const model::Step& step = decision.step;
  const engine::Statement& account = decision.account;
  const std::string& time = text_of(step.time, step.utc_offset);
  const auto step_row = [&](TextFile& file) -> std::string& {
    return file.buffer().append(time).append(1, ',').append(name_of(step.kind));
  };
  end_row(step_row(pnl_),
          std::array{step.gross, step.cost.total(), step.net, step.wealth, step.wealth_net, step.cash_index,
                     step.look_ahead, step.cost.direct, step.cost.spread, step.cost.impact});
  end_row(step_row(controls_), weights);
  end_row(account_.buffer() += time,
          std::array{account.cash, account.equity, account.other(), account.exposure, account.turnover,
                     account.spread, account.commission, account.impact, account.tax, account.borrowing,
                     account.interest, account.dividends});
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
