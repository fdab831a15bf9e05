#include "rerun.hpp"

#include <cmath>
#include <optional>
#include <utility>

#include <fmt/core.h>

#include "base/error.hpp"

namespace indaba::analysis {
namespace {

class Rerunner {
 public:
  Rerunner(const Run& run, const DailyWealth& daily)
      : run_(run),
        cash_(daily.cash),
        learner_(config::engine_settings(run.config).model_with_costs()),
        closes_(run.universe.size()),
        intraday_book_(run.universe.size()),
        daily_book_(run.universe.size()) {
    result_.relatives = {cash_.size(), run.universe.size() + 1};
  }

  Rerun finish() && {
    // A live journal may be ahead of the learner.
    for (auto event = run_.events.begin(); next_step_ < run_.steps.size(); ++event) {
      if (event == run_.events.end()) mismatch();
      apply(*event);
    }
    result_.population = std::move(*census_).finish();
    return std::move(result_);
  }

 private:
  void apply(const market::Event& event) {
    const auto steps = learner_.apply(event);
    if (std::holds_alternative<market::DayOpen>(event)) open_ = &event;
    if (steps.empty()) return;
    if (!census_) {
      if (learner_.member_symbols() != run_.universe) mismatch();
      census_.emplace(learner_.experts(), cash_.size());
    }
    for (const auto& step : steps) take(step);
    if (std::get<market::DayOpen>(*open_).warm_up) {
      result_.warm_up_steps = next_step_;
      result_.warm_up_days = day_ + 1;
    }

    if (const auto* close = std::get_if<market::DayClose>(&event)) {
      result_.whole_days.emplace_back(open_, &event + 1);
      close_day(close->quotes);
    } else if (next_step_ == run_.steps.size()) {
      close_day(std::get<market::Slice>(event).quotes);
    }
  }

  void take(const model::Step& step) {
    if (next_step_ == run_.steps.size()) mismatch();
    const auto& booked = run_.steps[next_step_].step;
    if (booked.time != step.time || booked.kind != step.kind || booked.utc_offset != step.utc_offset)
      mismatch();
    ++next_step_;
    if (std::abs(booked.gross - step.gross) > 1e-9) ++result_.steps_that_differ;
    auto& book = step.kind == model::StepKind::daily ? daily_book_ : intraday_book_;
    for (std::size_t stock = 0; stock < book.size(); ++stock) {
      result_.traded += std::abs(step.weights[stock] - std::exchange(book[stock], step.weights[stock]));
    }
  }

  void close_day(const std::vector<market::Quote>& quotes) {
    if (day_ == cash_.size()) mismatch();
    census_->close_day(learner_.expert_wealth(), std::get<market::StreamStart>(run_.events[0]).intraday);
    for (std::size_t stock = 0; stock < closes_.size(); ++stock) {
      const auto id = learner_.members()[stock];
      for (const auto& adjustment : std::get<market::DayOpen>(*open_).adjustments) {
        if (adjustment.stock == id) closes_[stock] *= adjustment.price_factor;
      }
      result_.relatives(day_, stock) = day_ == 0 ? 1 : quotes[id].bar.close / closes_[stock];
      closes_[stock] = quotes[id].bar.close;
    }
    result_.relatives(day_, closes_.size()) = day_ == 0 ? 1 : cash_[day_] / cash_[day_ - 1];
    ++day_;
  }

  [[noreturn]] void mismatch() const {
    throw InputError(
        fmt::format("{}: journal.sqlite and run.json do not lead to line {} of pnl.csv; the files "
                    "are not of one run",
                    run_.name, next_step_ + 2));
  }

  const Run& run_;
  const std::vector<double>& cash_;
  model::Model learner_;
  std::optional<Census> census_;
  const market::Event* open_ = nullptr;
  std::size_t next_step_ = 0;
  std::size_t day_ = 0;
  std::vector<double> closes_;
  std::vector<double> intraday_book_;
  std::vector<double> daily_book_;
  Rerun result_;
};

}  // namespace

Rerun rerun(const Run& run, const DailyWealth& daily) { return Rerunner(run, daily).finish(); }

}  // namespace indaba::analysis
