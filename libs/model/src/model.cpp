#include "model/model.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "base/error.hpp"
#include "trader.hpp"
#include "universe.hpp"

namespace indaba::model {

/// Follows the days of the stream, and decides which steps each event calls for.
class Model::State {
 public:
  State(Settings settings, InstructionSet set)
      : settings_(std::move(settings)), kernels_(&kernels_for(set)), universe_(settings_.universe) {}

  std::span<const Step> apply(const market::Event& event) {
    step_count_ = 0;
    std::visit([this](const auto& held) { on(held); }, event);
    return {steps_.data(), step_count_};
  }

  const Universe& universe() const { return universe_; }
  const std::string& awaited() const { return unpriced_; }
  const Trader* trader() const { return trader_ ? &*trader_ : nullptr; }

  void archive(base::Archive& state) {
    state(universe_, phase_, intraday_, session_, riskfree_level_, first_level_, closing_level_, unpriced_);
    if (state.is_reading()) hire_trader_once_chosen();
    if (trader_) state(*trader_);
  }

 private:
  enum class Phase { ranking, awaiting_prices, sitting_out_the_day, trading };

  void on(const market::StreamStart& start) {
    intraday_ = start.intraday;
    universe_.start(start);
    if (hire_trader_once_chosen()) phase_ = Phase::awaiting_prices;
  }

  void on(const market::DayOpen& open) {
    session_ = open.session;
    riskfree_level_ = open.riskfree_level;
    if (phase_ == Phase::ranking) universe_.rank(open);
    if (phase_ == Phase::sitting_out_the_day) phase_ = Phase::awaiting_prices;
    if (phase_ != Phase::trading) return;
    if (intraday_) trader_->reset_wealth();
    for (const auto& adjustment : open.adjustments) trader_->adjust(adjustment);
  }

  void on(const market::Slice& slice) {
    if (slice.in_window && may_trade(slice.quotes)) trader_->bar(slice.quotes, next_step(slice.end));
  }

  void on(const market::DayClose& close) {
    if (phase_ == Phase::ranking) {
      universe_.rank(close);
      if (hire_trader_once_chosen()) phase_ = Phase::awaiting_prices;
    } else if (may_trade(close.quotes)) {
      if (trader_->holds_intraday_run()) trader_->flatten(close.quotes, next_step(close.time));
      trader_->daily(close.quotes, riskfree_level_ / closing_level_ - 1, next_step(close.time));
      closing_level_ = riskfree_level_;
    }
  }

  void on(const market::StreamEnd& /*end*/) const {
    if (phase_ == Phase::ranking) {
      throw InputError(fmt::format(
          "too little data to trade: it has {} trading days, and the first {} only rank the stocks; lower "
          "universe.liquidity_days or name universe.symbols",
          universe_.days_ranked(), universe_.days_to_rank()));
    }
    if (phase_ != Phase::trading && !unpriced_.empty()) {
      throw InputError(
          fmt::format("too little data to trade: {} never has a price by a day's first step", unpriced_));
    }
    const int needed = trader_->population().earliest_bar();
    if (trader_->longest_run() < needed) {
      throw InputError(
          fmt::format("too little data to trade: the quickest expert needs {} bars in a row, and there are "
                      "{} after {} days of "
                      "ranking; give more data, or shorten experts.short or universe.liquidity_days",
                      needed, trader_->longest_run(), universe_.days_ranked()));
    }
  }

  bool hire_trader_once_chosen() {
    if (universe_.chosen()) trader_.emplace(settings_, universe_.names(), universe_.ids(), *kernels_);
    return universe_.chosen();
  }

  /// Trading begins on the first day on which every stock has a price by the first step.
  bool may_trade(std::span<const market::Quote> quotes) {
    if (phase_ != Phase::awaiting_prices) return phase_ == Phase::trading;
    const auto& ids = universe_.ids();
    const auto unpriced = std::ranges::find_if(ids, [&](auto stock) { return !quotes[stock].priced(); });
    if (unpriced != ids.end()) {
      unpriced_ = universe_.names()[unpriced - ids.begin()];
      phase_ = Phase::sitting_out_the_day;
      return false;
    }
    if (riskfree_level_ <= 0) {
      throw InputError(fmt::format("riskfree.file has no level on or before {}, the first day traded",
                                   market::format_date(session_.date)));
    }
    first_level_ = closing_level_ = riskfree_level_;
    phase_ = Phase::trading;
    return true;
  }

  Step& next_step(market::Timestamp time) {
    Step& step = steps_[step_count_++];
    step.time = time;
    step.utc_offset = session_.utc_offset;
    step.cash_index = riskfree_level_ / first_level_;
    return step;
  }

  Settings settings_;
  const Kernels* kernels_;
  Universe universe_;
  std::optional<Trader> trader_;

  Phase phase_ = Phase::ranking;
  bool intraday_ = false;
  market::Session session_;
  double riskfree_level_ = 1;
  double first_level_ = 1;
  double closing_level_ = 1;
  std::string unpriced_;  // A stock that trading has waited for.

  std::array<Step, 2> steps_;
  std::size_t step_count_ = 0;
};

Model::Model(Settings settings, InstructionSet set)
    : state_(std::make_unique<State>(std::move(settings), set)) {}
Model::Model(Model&&) noexcept = default;
Model& Model::operator=(Model&&) noexcept = default;
Model::~Model() = default;

std::span<const Step> Model::apply(const market::Event& event) { return state_->apply(event); }

const std::vector<std::string>& Model::universe() const { return state_->universe().names(); }

const std::vector<market::StockId>& Model::universe_ids() const { return state_->universe().ids(); }

const std::string& Model::awaited() const { return state_->awaited(); }

const std::vector<Expert>& Model::experts() const {
  static const std::vector<Expert> kNone;
  return state_->trader() != nullptr ? state_->trader()->population().experts : kNone;
}

std::vector<double> Model::expert_wealth() const {
  return state_->trader() != nullptr ? state_->trader()->expert_wealth() : std::vector<double>{};
}

std::span<const double> Model::intraday_book() const {
  return state_->trader() != nullptr ? state_->trader()->intraday_weights() : std::span<const double>{};
}

std::span<const double> Model::daily_book() const {
  return state_->trader() != nullptr ? state_->trader()->daily_weights() : std::span<const double>{};
}

void Model::archive(base::Archive& state) { state_->archive(state); }

}  // namespace indaba::model
