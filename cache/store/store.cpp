#include "cache/store/store.hpp"

#include "cache/store/codec.hpp"

namespace formsql {

int64_t view_bytes(const View& view) {
    return kBytesPerView + std::ssize(encode_region(view.region)) + std::ssize(view.annotation) +
           view.row_count;
}

}  // namespace formsql
