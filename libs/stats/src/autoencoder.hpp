#pragma once

#include <Eigen/Core>

#include "base/random.hpp"

namespace indaba::stats {

/// Kingma and Welling's variational autoencoder, with one tanh layer on each side of two latent dimensions.
/// Samples are columns. All weights lie in one vector, for the optimiser and for checking the gradient.
class Autoencoder {
 public:
  static constexpr int kLatent = 2;

  Autoencoder(Eigen::Index inputs, base::Random& random);

  Eigen::VectorXd weights;

  /// Minus the evidence lower bound, per sample and but for a constant, at the given standard normal `noise`.
  double loss(const Eigen::MatrixXd& samples, const Eigen::MatrixXd& noise, Eigen::VectorXd& gradient) const;
  /// Adam, on batches drawn with replacement.
  void train(const Eigen::MatrixXd& samples, int steps, base::Random& random);

  /// The latent means.
  Eigen::MatrixXd encode(const Eigen::MatrixXd& samples) const;
  Eigen::MatrixXd decode(const Eigen::MatrixXd& latent) const;

 private:
  /// Where an affine map lies among the weights: a matrix whose last column is the bias.
  struct Layer {
    Eigen::Index inputs = 0;
    Eigen::Index outputs = 0;
    Eigen::Index offset = 0;

    Eigen::Index end() const { return offset + outputs * (inputs + 1); }
  };

  Eigen::MatrixXd forward(const Layer& layer, const Eigen::MatrixXd& input) const;
  /// Writes the layer's part of `gradient`, and returns the loss's slope by the input.
  Eigen::MatrixXd backward(const Layer& layer, const Eigen::MatrixXd& input, const Eigen::MatrixXd& by_output,
                           Eigen::VectorXd& gradient) const;

  Layer encoder_;
  Layer code_;  // Gives the latent means, then their log variances.
  Layer decoder_;
  Layer output_;
};

}  // namespace indaba::stats
