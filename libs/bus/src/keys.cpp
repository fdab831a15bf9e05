#include "bus/keys.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <fstream>
#include <vector>

#include <fmt/core.h>
#include <zmq.h>

#include "base/error.hpp"

namespace indaba::bus {
namespace {

constexpr std::size_t kKeyLength = 40;
constexpr std::uintmax_t kMaxKeyFileBytes = 1 << 20;
constexpr std::string_view kSecretHeading = "# Indaba secret key, version 1";

using KeyBuffer = std::array<char, kKeyLength + 1>;

std::vector<std::string> keys_in(const std::filesystem::path& file) {
  std::ifstream stream(file);
  if (!stream) throw InputError(fmt::format("{}: {}", file.string(), std::strerror(errno)));
  if (!std::filesystem::is_regular_file(file) || std::filesystem::file_size(file) > kMaxKeyFileBytes) {
    throw InputError(file.string() + ": is not a file of keys under 1 MiB");
  }
  std::vector<std::string> keys;
  int number = 0;
  for (std::string line; std::getline(stream, line);) {
    if (++number == 1 && line.starts_with("\xEF\xBB\xBF")) line.erase(0, 3);
    line.erase(0, line.find_first_not_of(" \t"));
    const std::string word = line.substr(0, line.find_first_of(" \t\r"));
    if (word.empty() || word == "#") continue;
    if (!is_key(word)) {
      throw InputError(fmt::format("{}:{}: expected a key of 40 characters, as `indabad keygen` writes",
                                   file.string(), number));
    }
    keys.push_back(word);
  }
  if (keys.empty()) throw InputError(file.string() + ": holds no key");
  return keys;
}

void create_file(const std::filesystem::path& file, const std::string& content, mode_t mode) {
  const int descriptor = ::open(file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  if (descriptor < 0) throw InputError(fmt::format("{}: {}", file.string(), std::strerror(errno)));
  const bool written = ::write(descriptor, content.data(), content.size()) == std::ssize(content);
  if (::close(descriptor) != 0 || !written) throw std::runtime_error("cannot write " + file.string());
}

}  // namespace

bool is_key(const std::string& text) {
  std::array<std::uint8_t, 32> bytes{};
  return text.size() == kKeyLength && std::strlen(text.c_str()) == kKeyLength &&
         zmq_z85_decode(bytes.data(), text.c_str()) != nullptr;
}

std::string write_new_keys(const std::filesystem::path& stem) {
  const std::filesystem::path secret_file = stem.string() + ".key";
  const std::filesystem::path public_file = stem.string() + ".pub";
  for (const auto& file : {secret_file, public_file}) {
    if (std::filesystem::exists(file))
      throw InputError(file.string() + " exists; choose another name, or remove it");
  }
  KeyBuffer public_key{};
  KeyBuffer secret_key{};
  if (zmq_curve_keypair(public_key.data(), secret_key.data()) != 0)
    throw std::runtime_error("this ZeroMQ has no CURVE");
  create_file(secret_file, fmt::format("{}\n{}\n", kSecretHeading, secret_key.data()), 0600);
  create_file(public_file, fmt::format("{} {}\n", public_key.data(), stem.filename().string()), 0644);
  return public_key.data();
}

KeyPair read_own_keys(const std::filesystem::path& file) {
  std::string secret;
  if (!file.empty()) {
    // The path is not shown unless it exists: it may be a key, pasted in by mistake.
    if (std::error_code error; !std::filesystem::exists(file, error))
      throw InputError("bus.secret_key_file must name a file, and names none");
    if (file.extension() == ".pub")
      throw InputError("bus.secret_key_file names a public key; the secret one ends in .key");
    secret = keys_in(file).front();
    if ((std::filesystem::status(file).permissions() & std::filesystem::perms::others_read) !=
        std::filesystem::perms::none) {
      throw InputError(fmt::format("{0}: anyone can read this secret key; run chmod 600 {0}", file.string()));
    }
  } else if (const char* variable = std::getenv("INDABA_SECRET_KEY")) {
    secret = variable;
    if (!is_key(secret)) throw InputError("INDABA_SECRET_KEY is not a key of 40 characters");
  } else {
    return {};
  }
  KeyBuffer public_key{};
  if (zmq_curve_public(public_key.data(), secret.c_str()) != 0)
    throw std::runtime_error("this ZeroMQ has no CURVE");
  return {public_key.data(), secret};
}

std::set<std::string> read_allowed_keys(const std::filesystem::path& file) {
  const auto keys = keys_in(file);
  return {keys.begin(), keys.end()};
}

}  // namespace indaba::bus
