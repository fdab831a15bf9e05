#include "files/formula_values.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/core.h>

#include "base/error.hpp"
#include "files/event_reader.hpp"
#include "files/signals_file.hpp"
#include "formula/evaluator.hpp"

namespace indaba::files {
namespace {

/// Follows a stream with one formula.
class FormulaRun {
 public:
  FormulaRun(const formula::Graph& graph, formula::NodeId node, int history_days,
             const std::function<void(const FormulaRow&)>& on_row)
      : graph_(&graph),
        node_(node),
        history_days_(history_days),
        on_row_(&on_row),
        signals_(graph.signals()) {}

  void apply(const market::Event& event, double progress) {
    progress_ = progress;
    signals_.apply(event);
    std::visit([this](const auto& held) { on(held); }, event);
  }

  bool was_ever_defined() const { return ever_defined_; }

 private:
  void on(const market::StreamStart& start) {
    symbols_ = start.symbols;
    intraday_ = start.intraday;
    evaluator_.emplace(*graph_, symbols_.size(), intraday_ ? 0 : history_days_);
  }

  void on(const market::DayOpen& open) {
    session_ = open.session;
    for (const auto& renaming : open.renamings) symbols_[renaming.stock] = renaming.symbol;
    for (const auto& action : open.adjustments)
      evaluator_->adjust(action.stock, action.price_factor, action.split);
    if (intraday_) evaluator_->restart();
  }

  void on(const market::Slice& slice) {
    if (slice.in_window) step(slice.stock_bars, slice.end);
  }

  void on(const market::DayClose& close) {
    if (!intraday_) step(close.stock_bars, std::nullopt);
  }

  void on(const market::StreamEnd& /*end*/) {}

  void step(std::span<const market::StockBar> stock_bars, std::optional<market::Timestamp> bar_end) {
    bars_.clear();
    for (const auto& stock_bar : stock_bars) bars_.push_back(stock_bar.bar);
    evaluator_->step(bars_, signals_.values());
    const auto values = evaluator_->values(node_);
    ever_defined_ =
        ever_defined_ || std::ranges::any_of(values, [](double value) { return !std::isnan(value); });
    (*on_row_)({session_, bar_end, symbols_, values, progress_});
  }

  const formula::Graph* graph_;
  formula::NodeId node_;
  int history_days_;
  const std::function<void(const FormulaRow&)>* on_row_;
  std::optional<formula::Evaluator> evaluator_;
  market::LatestSignals signals_;
  std::vector<std::string> symbols_;
  bool intraday_ = false;
  market::Session session_;
  std::vector<market::Bar> bars_;
  bool ever_defined_ = false;
  double progress_ = 0;
};

}  // namespace

std::vector<std::string> evaluate_formula(const formula::Formula& expression, formula::Lookbacks lookbacks,
                                          config::Config config,
                                          const std::function<void(const FormulaRow&)>& on_row) {
  formula::Graph graph(read_signal_names(config));
  const auto node = graph.add(expression, lookbacks);
  if (config.data.bars.empty() && config.data.daily.empty()) {
    throw InputError("the formula has no prices to work on: give data.bars or data.daily");
  }
  FormulaRun run(graph, node, config.model.universe.history_days, on_row);

  // None of these bears on a formula's values.
  config.model.clusters.clear();
  config.model.universe = {.size = std::numeric_limits<int>::max()};
  config.riskfree = {};
  const auto calendar = config::load_calendar(config.market);
  EventReader reader(config, calendar);
  for (std::vector<market::Event> events; reader.read(events); events.clear()) {
    for (const auto& event : events) run.apply(event, reader.progress());
  }

  auto notes = reader.summary();
  if (!run.was_ever_defined()) {
    auto& note = notes.emplace_back("warning: the formula is never defined");
    const int bars = graph.first_bar(node);
    if (bars > 1 && bars != formula::Graph::kNever)
      note += fmt::format("; it needs at least {} bars in one run", bars);
  }
  return notes;
}

}  // namespace indaba::files
