#include "web/html/gumbo_tree.hpp"

#include <array>
#include <csetjmp>
#include <cstdlib>
#include <vector>

#include "base/error.hpp"

namespace formsql {
namespace {

constexpr size_t kBlockBytes = size_t{256} << 10U;
constexpr size_t kBaseBytes = size_t{64} << 20U;
constexpr size_t kBytesPerByte = 100;
constexpr size_t kMaxBytes = size_t{2} << 30U;

}  // namespace

/// The allocator for Gumbo. Gumbo allocates and frees many small pieces, so the arena keeps a free list for
/// each size. Gumbo cannot handle a failed allocation, so the arena leaves it by longjmp at the limit.
class GumboTree::Arena {
public:
    explicit Arena(size_t limit) : left_(limit) {}

    /// Parses `html`. Returns null if the memory limit is reached.
    const GumboOutput* parse(std::string_view html) {
        GumboOptions options = kGumboDefaultOptions;
        options.allocator = [](void* arena, size_t size) {
            return static_cast<Arena*>(arena)->allocate(size);
        };
        options.deallocator = [](void* arena, void* piece) { static_cast<Arena*>(arena)->release(piece); };
        options.userdata = this;
        options.max_errors = 0;
        if (setjmp(full_) != 0) return nullptr;
        return gumbo_parse_with_options(&options, html.data(), html.size());
    }

private:
    union Word {
        size_t size;  // The word before each piece holds its size in words.
        Word* next;   // The first word of a free piece links the free list.
    };

    void* allocate(size_t bytes) {
        const size_t words = bytes / sizeof(Word) + 1;
        if (words < free_.size() && free_[words] != nullptr) {
            Word* piece = free_[words];
            free_[words] = piece->next;
            return piece;
        }
        if (words + 1 > room_ && !grow(words + 1)) std::longjmp(full_, 1);
        Word* header = top_;
        top_ += words + 1;
        room_ -= words + 1;
        header->size = words;
        return header + 1;
    }

    void release(void* piece) {
        Word* first = static_cast<Word*>(piece);
        if (first == nullptr || first[-1].size >= free_.size()) return;
        Word*& head = free_[first[-1].size];
        first->next = head;
        head = first;
    }

    bool grow(size_t words) noexcept {
        room_ = std::max(words, kBlockBytes / sizeof(Word));
        if (room_ * sizeof(Word) > left_) return false;
        left_ -= room_ * sizeof(Word);
        try {
            top_ = blocks_.emplace_back(new Word[room_]).get();
        } catch (const std::bad_alloc&) {
            return false;
        }
        return true;
    }

    std::vector<std::unique_ptr<Word[]>> blocks_;
    std::array<Word*, 64> free_{};
    Word* top_ = nullptr;
    size_t room_ = 0;
    size_t left_;
    std::jmp_buf full_{};
};

GumboTree::GumboTree(std::string_view html)
    : arena_(std::make_unique<Arena>(std::min(kMaxBytes, kBaseBytes + kBytesPerByte * html.size()))),
      output_(arena_->parse(html)) {
    if (output_ == nullptr) throw source_error("the page makes too many elements to read");
}

GumboTree::~GumboTree() = default;

}  // namespace formsql
