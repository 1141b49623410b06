#pragma once

#include "wrappers/source/source_reader.hpp"

namespace formsql {

/// The incomplete plans of one source.
struct Order {
    Inquiry* inquiry;
    std::vector<const Plan*> plans;
};

/// Sends the searches of all orders side by side, and stores each as it completes. Afterwards the plans can
/// be read. All inquiries must be of one Errand.
void fetch(const std::vector<Order>& orders);

}  // namespace formsql
