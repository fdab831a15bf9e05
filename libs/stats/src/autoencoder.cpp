#include "autoencoder.hpp"

#include <cmath>

namespace indaba::stats {
namespace {

using Eigen::MatrixXd;

constexpr int kHidden = 24;
constexpr int kBatch = 64;
constexpr double kLearningRate = 0.01;

MatrixXd squashed(const MatrixXd& input) {
  return input.unaryExpr([](double x) { return 1 - 2 / (1 + std::exp(2 * x)); });
}

MatrixXd before_squashing(const MatrixXd& slope, const MatrixXd& output) {
  return slope.array() * (1 - output.array().square());
}

}  // namespace

Autoencoder::Autoencoder(Eigen::Index inputs, base::Random& random)
    : encoder_{inputs, kHidden, 0},
      code_{kHidden, Eigen::Index{2} * kLatent, encoder_.end()},
      decoder_{kLatent, kHidden, code_.end()},
      output_{kHidden, inputs, decoder_.end()} {
  weights.setZero(output_.end());
  for (const auto& layer : {encoder_, code_, decoder_, output_}) {
    const double reach = std::sqrt(6 / static_cast<double>(layer.inputs + layer.outputs));
    for (double& weight : weights.segment(layer.offset, layer.outputs * layer.inputs)) {
      weight = random.uniform(-reach, reach);
    }
  }
}

MatrixXd Autoencoder::forward(const Layer& layer, const MatrixXd& input) const {
  const Eigen::Map<const MatrixXd> map(&weights[layer.offset], layer.outputs, layer.inputs + 1);
  MatrixXd output = map.leftCols(layer.inputs) * input;
  output.colwise() += map.col(layer.inputs);
  return output;
}

MatrixXd Autoencoder::backward(const Layer& layer, const MatrixXd& input, const MatrixXd& by_output,
                               Eigen::VectorXd& gradient) const {
  Eigen::Map<MatrixXd> slopes(&gradient[layer.offset], layer.outputs, layer.inputs + 1);
  slopes.leftCols(layer.inputs) = by_output * input.transpose();
  slopes.col(layer.inputs) = by_output.rowwise().sum();
  return Eigen::Map<const MatrixXd>(&weights[layer.offset], layer.outputs, layer.inputs).transpose() *
         by_output;
}

double Autoencoder::loss(const MatrixXd& samples, const MatrixXd& noise, Eigen::VectorXd& gradient) const {
  const MatrixXd encoded = squashed(forward(encoder_, samples));
  const MatrixXd code = forward(code_, encoded);
  const Eigen::ArrayXXd mean = code.topRows(kLatent), log_variance = code.bottomRows(kLatent);
  const Eigen::ArrayXXd deviation = (log_variance / 2).exp();
  const MatrixXd latent = mean + deviation * noise.array();
  const MatrixXd decoded = squashed(forward(decoder_, latent));
  const MatrixXd error = forward(output_, decoded) - samples;
  const double divergence = (mean.square() + deviation.square() - 1 - log_variance).sum();

  gradient.resize(weights.size());
  const MatrixXd by_decoded = backward(output_, decoded, error, gradient);
  const MatrixXd by_latent = backward(decoder_, latent, before_squashing(by_decoded, decoded), gradient);
  MatrixXd by_code(code.rows(), code.cols());
  by_code.topRows(kLatent) = by_latent.array() + mean;
  by_code.bottomRows(kLatent) = (by_latent.array() * noise.array() * deviation + deviation.square() - 1) / 2;
  const MatrixXd by_encoded = backward(code_, encoded, by_code, gradient);
  backward(encoder_, samples, before_squashing(by_encoded, encoded), gradient);

  const auto count = static_cast<double>(samples.cols());
  gradient /= count;
  return (error.squaredNorm() + divergence) / (2 * count);
}

void Autoencoder::train(const MatrixXd& samples, int steps, base::Random& random) {
  constexpr double kMeanDecay = 0.9, kSquareDecay = 0.999;
  Eigen::ArrayXd mean = Eigen::ArrayXd::Zero(weights.size()), square = mean;
  MatrixXd batch(samples.rows(), kBatch), noise(kLatent, kBatch);
  Eigen::VectorXd gradient;
  for (int step = 1; step <= steps; ++step) {
    for (int column = 0; column < kBatch; ++column) {
      batch.col(column) = samples.col(static_cast<Eigen::Index>(random.below(samples.cols())));
      for (int row = 0; row < kLatent; ++row) noise(row, column) = random.normal();
    }
    loss(batch, noise, gradient);
    mean = kMeanDecay * mean + (1 - kMeanDecay) * gradient.array();
    square = kSquareDecay * square + (1 - kSquareDecay) * gradient.array().square();
    const double rate = kLearningRate * (steps + 1 - step) / steps *
                        std::sqrt(1 - std::pow(kSquareDecay, step)) / (1 - std::pow(kMeanDecay, step));
    weights.array() -= rate * mean / (square.sqrt() + 1e-8);
  }
}

MatrixXd Autoencoder::encode(const MatrixXd& samples) const {
  return forward(code_, squashed(forward(encoder_, samples))).topRows(kLatent);
}

MatrixXd Autoencoder::decode(const MatrixXd& latent) const {
  return forward(output_, squashed(forward(decoder_, latent)));
}

}  // namespace indaba::stats
