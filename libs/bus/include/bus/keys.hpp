#pragma once

// CURVE keys, each as 40 characters of Z85. No error message here repeats a secret.

#include <filesystem>
#include <set>
#include <string>

namespace indaba::bus {

struct KeyPair {
  std::string public_key;
  std::string secret_key;
};

bool is_key(const std::string& text);

/// Writes a new `STEM.key`, for its owner's eyes only, and `STEM.pub`. It never overwrites. Returns the
/// public key.
std::string write_new_keys(const std::filesystem::path& stem);

/// From `file`, or if that is empty from $INDABA_SECRET_KEY; empty keys if there is neither.
KeyPair read_own_keys(const std::filesystem::path& file);

/// One public key a line, then optionally a space and a name. Lines that start with "# " are comments.
std::set<std::string> read_allowed_keys(const std::filesystem::path& file);

}  // namespace indaba::bus
