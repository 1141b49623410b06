#include "cache/views/view_finder.hpp"

namespace formsql {

bool is_related(const Region& held, Relation relation, const Region& asked) {
    if (relation == Relation::Same) return held == asked;
    return relation == Relation::Containing ? held.contains(asked) : held.intersects(asked);
}

}  // namespace formsql
