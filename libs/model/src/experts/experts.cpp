#include "experts/experts.hpp"

#include <algorithm>

#include "base/assert.hpp"

namespace indaba::model {
namespace {

constexpr Block kOnes{{1, 1, 1, 1, 1, 1, 1, 1}};

}  // namespace

Experts::Experts(const Population& population, std::vector<Block>& wealth, int history_bars,
                 const Kernels& kernels)
    : population_(&population),
      wealth_(&wealth),
      kernels_(&kernels),
      run_(population),
      closes_(population.stocks()),
      bars_{std::vector<market::StockBar>(closes_.size()), closes_, closes_},
      lanes_(blocks_for(closes_.size()), {kOnes, kOnes, kOnes, {}}),
      opinions_(closes_.size() * population.rule_names.size()),
      work_(population) {
  if (population.own_rules->variants.empty()) return;
  const formula::Graph& graph = population.own_rules->graph;
  formulas_.emplace(graph, closes_.size(), history_bars, kernels.instruction_set);
  formula_bars_.resize(closes_.size());
  formula_signals_.resize(closes_.size() * graph.signals().size());
}

const MemberBars& Experts::read(std::span<const market::StockBar> stock_bars,
                                std::span<const market::StockBar> last_known, double cash_return) {
  bars_.first = run_.bar == 0;
  for (std::size_t member = 0; member < closes_.size(); ++member) {
    const market::StockId stock = population_->members[member];
    const bool priced = stock_bars[stock].priced();
    INDABA_ASSERT(priced || last_known[stock].priced());
    const double close = (priced ? stock_bars : last_known)[stock].bar.close;
    bars_.stock_bars[member] =
        priced ? stock_bars[stock] : market::StockBar{market::Bar::flat(close), market::Quality::carried};
    bars_.returns[member] = bars_.first ? 0 : close / closes_[member] - 1;
    bars_.excess_returns[member] = bars_.returns[member] - cash_return;
    closes_[member] = close;
  }
  return bars_;
}

void Experts::grow_wealth() {
  if (!is_idle()) kernels_->grow_wealth(*population_, run_, bars_.excess_returns, wealth_->data(), work_);
}

void Experts::update(Purpose purpose, std::span<const double> signals) {
  if (formulas_ && !is_idle()) update_formulas(signals);
  for (std::size_t member = 0; member < closes_.size(); ++member) {
    const market::Bar& bar = bars_.stock_bars[member].bar;
    BarLanes& lanes = lanes_[member / kLanes];
    lanes.high.lane[member % kLanes] = bar.high;
    lanes.low.lane[member % kLanes] = bar.low;
    lanes.close.lane[member % kLanes] = bar.close;
    lanes.returns.lane[member % kLanes] = bars_.returns[member];
  }
  ++run_.bar;
  opinions_are_current_ = false;
  if (!is_idle()) kernels_->update_experts(*population_, run_, lanes_, purpose, work_);
}

void Experts::update_formulas(std::span<const double> signals) {
  const auto& [graph, variants] = *population_->own_rules;
  const std::size_t columns = graph.signals().size();
  for (std::size_t member = 0; member < closes_.size(); ++member) {
    formula_bars_[member] = bars_.stock_bars[member].bar;
    std::ranges::copy(signals.subspan(population_->members[member] * columns, columns),
                      formula_signals_.data() + member * columns);
  }
  formulas_->step(formula_bars_, formula_signals_);
  const auto row = [this](std::optional<formula::NodeId> node) {
    return node ? formulas_->row(*node) : nullptr;
  };
  for (std::size_t i = 0; i < variants.size(); ++i) {
    work_.formula_rows[i] = {row(variants[i].buy), row(variants[i].sell), row(variants[i].score)};
  }
}

void Experts::restart() {
  if (formulas_) formulas_->restart();
  run_.restart();
  opinions_are_current_ = false;
}

void Experts::adjust(std::size_t member, const market::Adjustment& adjustment) {
  closes_[member] *= adjustment.price_factor;
  if (formulas_) formulas_->adjust(member, adjustment.price_factor, adjustment.split);
  run_.stocks[member / kLanes].rescale(member % kLanes, adjustment.price_factor);
}

void Experts::mix(std::span<double> weights) {
  INDABA_ASSERT(weights.size() == closes_.size() + 1);
  if (is_idle()) {
    weights.back() = 0;
  } else {
    kernels_->mix(*population_, run_, wealth_->data(), weights, work_);
  }
}

std::span<const double> Experts::opinions() {
  if (!opinions_are_current_ && !is_idle()) kernels_->find_opinions(*population_, run_, opinions_, work_);
  opinions_are_current_ = true;
  return opinions_;
}

void Experts::archive(base::Archive& state) {
  state(run_, closes_);
  if (formulas_) state(*formulas_);
}

}  // namespace indaba::model
