// Fuzzes the decoders of stored bytes, with what a damaged cache may hold.

#include "cache/store/codec.hpp"
#include "tests/fuzz/fuzz.hpp"
#include "wrappers/search/revalidation.hpp"

namespace formsql {

void fuzz(const std::string& input) {
    may_refuse([&] { decode_ids(input); });
    may_refuse([&] {
        const Row row = decode_row(input);
        require(decode_row(encode_row(row)) == row);
        pages_of(*make_view({}, {row, row}, {}, 1, input));
    });
    const Region region = decode_region(input);
    region.subtract(decode_region(encode_region(region)));
}

}  // namespace formsql
