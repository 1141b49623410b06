#pragma once

#include "wrappers/source/source_reader.hpp"

namespace formsql {

/// The incomplete plans of one source.
struct FetchBatch {
    SourceReader* reader;
    std::vector<const Plan*> plans;
};

/// Sends the searches of all orders side by side, and stores each as it completes. Afterwards the plans can
/// be read. All inquiries must be of one StatementContext.
void fetch(const std::vector<FetchBatch>& orders);

}  // namespace formsql
