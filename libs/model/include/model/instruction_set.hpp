#pragma once

#include "base/instruction_set.hpp"

namespace indaba::model {

using base::available_instruction_sets;
using base::InstructionSet;

}  // namespace indaba::model
