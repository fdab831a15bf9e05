#pragma once

#include <string>
#include <string_view>

namespace indaba::mend {

/// A stock's code in capitals and without a vendor's mark of the exchange: NPN.JO, NPNJ.J, "NPN SJ Equity",
/// NPN.JSE and JSE:NPN are all NPN. A share class, as in BRK.B, stays.
std::string plain_symbol(std::string_view spelling);

}  // namespace indaba::mend
