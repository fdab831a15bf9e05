#include "analysis/trial.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "engine/variants.hpp"

namespace indaba::analysis {
namespace {

constexpr std::size_t kEventsBetweenChecks = 64;

/// Enough to price a switch, and short in a file.
double to_a_millionth(double weight) { return std::round(weight * 1e6) / 1e6; }

class TrialRecorder {
 public:
  TrialRecorder(const engine::AccountSettings& account, bool weekly)
      : trial_{.cost_per_unit = account.linear_cost_bp() / 1e4, .weekly = weekly} {}

  void take(std::span<const model::Step> steps, const engine::Account& account) {
    for (const auto& step : steps) days_.add(step, account.statement());
  }

  void keep_holdings(market::Date date, const engine::Variants& variants, std::size_t variant) {
    auto& kept = trial_.holdings.emplace_back(Holdings{date});
    const auto& members = variants.members();
    const auto book = variants.weights(model::Book::daily, variant);
    for (std::size_t member = 0; member < members.size(); ++member)
      hold(kept.model, members[member], book[member]);
    const auto& account = variants.account(variant);
    const double equity = account.statement().equity;
    for (market::StockId stock = 0; equity > 0 && stock < account.positions().size(); ++stock) {
      hold(kept.account, stock, account.positions()[stock].value() / equity);
    }
  }

  Trial finish(const engine::Account& account, std::span<const std::string> symbols) && {
    trial_.daily = std::move(days_).finish();
    trial_.daily.look_ahead = {};
    trial_.account_traded = account.statement().turnover > 0;
    for (const auto stock : ever_held_) trial_.symbols.push_back(symbols[stock]);
    return std::move(trial_);
  }

 private:
  void hold(std::vector<double>& weights, market::StockId stock, double weight) {
    if (weight == 0) return;
    const std::size_t place = std::ranges::find(ever_held_, stock) - ever_held_.begin();
    if (place == ever_held_.size()) ever_held_.push_back(stock);
    weights.resize(std::max(weights.size(), place + 1));
    weights[place] = to_a_millionth(weight);
  }

  Trial trial_;
  DailyRecorder days_;
  std::vector<market::StockId> ever_held_;
};

/// A throw from `workers` may be an InputError too, so it must pass by the handler of the engine's.
std::string failure_of(const std::function<void()>& work) {
  try {
    work();
    return {};
  } catch (const InputError& error) {
    return error.what();
  }
}

}  // namespace

bool in_one_fold(market::Date one, market::Date other, FoldLength length) {
  const auto fold_of = [length](market::Date date) {
    if (length == FoldLength::week) {
      return static_cast<int>(
          (date - (std::chrono::weekday{date} - std::chrono::Monday)).time_since_epoch().count());
    }
    const std::chrono::year_month_day day{date};
    const int months =
        12 * static_cast<int>(day.year()) + static_cast<int>(static_cast<unsigned>(day.month())) - 1;
    return months / (length == FoldLength::month ? 1 : length == FoldLength::quarter ? 3 : 12);
  };
  return fold_of(one) == fold_of(other);
}

std::vector<Trial> run_trials(const std::vector<engine::Settings>& settings,
                              std::span<const market::Event> events, bool weekly, Workers& workers) {
  std::vector<TrialRecorder> recorders;
  recorders.reserve(settings.size());
  for (const auto& variant : settings) recorders.emplace_back(variant.account, weekly);
  engine::Variants variants(settings);
  std::optional<market::Date> last_traded;
  const auto ends_a_fold = [&](market::Date next) {
    return last_traded && (!in_one_fold(*last_traded, next, FoldLength::month) ||
                           (weekly && !in_one_fold(*last_traded, next, FoldLength::week)));
  };

  for (std::size_t place = 0; place < events.size(); ++place) {
    if (place % kEventsBetweenChecks == 0) workers.check();
    if (const auto* open = std::get_if<market::DayOpen>(&events[place]);
        open != nullptr && ends_a_fold(open->session.date)) {
      for (std::size_t i = 0; i < recorders.size(); ++i)
        recorders[i].keep_holdings(*last_traded, variants, i);
    }
    if (auto failure = failure_of([&] { variants.apply(events[place]); }); !failure.empty()) {
      return std::vector(settings.size(), Trial{std::move(failure)});
    }
    if (variants.steps(0).empty()) continue;
    last_traded = variants.steps(0).back().date();
    for (std::size_t i = 0; i < recorders.size(); ++i)
      recorders[i].take(variants.steps(i), variants.account(i));
  }
  const auto symbols = first_symbols(events);
  std::vector<Trial> trials;
  trials.reserve(recorders.size());
  for (std::size_t i = 0; i < recorders.size(); ++i)
    trials.push_back(std::move(recorders[i]).finish(variants.account(i), symbols));
  return trials;
}

}  // namespace indaba::analysis
