#pragma once

#include <string>
#include <vector>

#include "base/archive.hpp"
#include "market/events.hpp"
#include "model/settings.hpp"

namespace indaba::model {

/// Chooses the stocks to trade: those named, all there are, or the most traded of the first days.
class Universe {
 public:
  explicit Universe(UniverseSettings settings) : settings_(std::move(settings)) {}

  /// Throws InputError if a named stock is not in the stream.
  void start(const market::StreamStart& start);
  /// While it is not chosen, give it every open and close.
  void rank(const market::DayOpen& open);
  void rank(const market::DayClose& close);

  bool chosen() const { return !ids_.empty(); }
  const std::vector<market::StockId>& ids() const { return ids_; }
  const std::vector<std::string>& names() const { return names_; }
  int days_ranked() const { return days_ranked_; }
  int days_to_rank() const { return days_to_rank_; }

  void archive(base::Archive& state) { state(symbols_, days_to_rank_, days_ranked_, volumes_, ids_, names_); }

 private:
  struct Volume {
    double shares = 0;
    int days_traded = 0;
  };

  void choose(std::vector<market::StockId> ids);

  UniverseSettings settings_;
  std::vector<std::string> symbols_;
  int days_to_rank_ = 0;
  int days_ranked_ = 0;
  std::vector<Volume> volumes_;
  std::vector<market::StockId> ids_;
  std::vector<std::string> names_;
};

}  // namespace indaba::model
