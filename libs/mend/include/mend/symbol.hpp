#pragma once

#include <string>
#include <string_view>

namespace indaba::mend {

/// A stock's code in capitals and without a vendor's mark of the exchange: NPN.JO, NPNJ.J, "NPN SJ Equity",
/// NPN.JSE and JSE:NPN are all NPN. A share class, as in BRK.B, stays. It is in one Unicode form.
std::string plain_symbol(std::string_view spelling);

// Its two halves.

/// Changes only what is ASCII.
std::string unmarked_symbol(std::string_view spelling);
/// In capitals and NFKC, so that it equals any other spelling that looks the same. What is not UTF-8 stays.
std::string in_one_unicode_form(std::string_view symbol);

}  // namespace indaba::mend
