#include "store/run_in_memory.hpp"

#include <algorithm>
#include <functional>
#include <type_traits>

#include "controls_file.hpp"
#include "step_columns.hpp"

namespace indaba::store {
namespace {

/// One cell for each row: text, a whole number or any number, as `cell` gives.
template <class Rows, class Cell>
ResultColumn table_column(const char* name, const Rows& rows, Cell cell) {
  using Row = typename Rows::value_type;
  using Value = std::remove_cvref_t<std::invoke_result_t<Cell, const Row&>>;
  using Numbers = std::vector<std::conditional_t<std::is_integral_v<Value>, std::int64_t, double>>;
  std::conditional_t<std::is_arithmetic_v<Value>, Numbers, Labels> cells;
  if constexpr (std::is_arithmetic_v<Value>) cells.reserve(rows.size());
  for (const Row& row : rows) cells.push_back(std::invoke(cell, row));
  return {name, std::move(cells)};
}

}  // namespace

RunInMemory::RunInMemory() : columns_(std::make_unique<ControlsColumns>()) {}

RunInMemory::~RunInMemory() = default;

void RunInMemory::record_members(const std::vector<std::string>& symbols) {
  columns_->set_members(decisions_.size(), symbols);
}

void RunInMemory::record_member_row(const MemberRow& row) {
  RunSummary::record_member_row(row);
  member_rows_.push_back(row);
}

void RunInMemory::record_rename(const std::string& from, const std::string& to) {
  columns_->rename(from, to);
}

void RunInMemory::record_decision(const engine::Decision& decision) {
  RunSummary::record_decision(decision);
  weights_.insert(weights_.end(), decision.step.weights.begin(), decision.step.weights.end());
  decisions_.emplace_back(decision).step.weights = {};
}

void RunInMemory::record_fill(const engine::Fill& fill, const std::string& symbol) {
  RunSummary::record_fill(fill, symbol);
  fills_.push_back(fill);
  fill_symbols_.push_back(symbol);
}

std::string RunInMemory::finish(const config::Config& config, const std::string& provenance_json) {
  return conclude(columns_->ever_members(), config, provenance_json);
}

ResultTable RunInMemory::steps() const {
  return {table_column("time", decisions_,
                       [](const auto& row) { return row.step.time.time_since_epoch().count(); }),
          table_column("step", decisions_, [](const auto& row) { return name_of(row.step.kind); })};
}

ResultTable RunInMemory::pnl_table() const {
  ResultTable table = steps();
  for (std::size_t i = 0; i < kPnlColumns.size(); ++i)
    table.push_back(
        table_column(kPnlColumns[i], decisions_, [i](const auto& row) { return cells_of(row.step)[i]; }));
  return table;
}

ResultTable RunInMemory::controls_table() const {
  ResultTable table = steps();
  std::ranges::move(columns_->spread_out(weights_, decisions_.size()), std::back_inserter(table));
  return table;
}

ResultTable RunInMemory::experts_table() const {
  return {table_column("rule", experts(), &model::Expert::rule),
          table_column("cluster", experts(), &model::Expert::cluster),
          table_column("n1", experts(), &model::Expert::n1),
          table_column("n2", experts(), &model::Expert::n2),
          {"wealth", expert_wealth()}};
}

ResultTable RunInMemory::fills_table() const {
  ResultTable table;
  table.push_back(
      table_column("time", fills_, [](const auto& fill) { return fill.time.time_since_epoch().count(); }));
  table.push_back({"symbol", fill_symbols_});
  table.push_back(table_column("quantity", fills_, &engine::Fill::quantity));
  table.push_back(table_column("price", fills_, &engine::Fill::price));
  table.push_back(table_column("fees", fills_, &engine::Fill::fees));
  return table;
}

ResultTable RunInMemory::account_table() const {
  ResultTable table{steps().front()};
  for (std::size_t i = 0; i < account_columns(false); ++i) {
    table.push_back(table_column(kAccountColumns[i], decisions_,
                                 [i](const auto& row) { return cells_of(row.account)[i]; }));
  }
  return table;
}

ResultTable RunInMemory::members_table() const {
  return {table_column("date", member_rows_, &MemberRow::date),
          table_column("symbol", member_rows_, &MemberRow::symbol),
          table_column("change", member_rows_, &MemberRow::change),
          table_column("reason", member_rows_, &MemberRow::reason)};
}

}  // namespace indaba::store
