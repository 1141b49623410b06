// Prober, which sends the trial searches of `learn` within a budget of requests, and keeps every response as
// a Sample.
#pragma once

#include <deque>

#include "authoring/learn/blocking_client.hpp"
#include "authoring/learn/controls.hpp"
#include "authoring/learn/layout/layout.hpp"
#include "wrappers/description/description.hpp"

namespace formsql {

/// One request's fields, its response, and the rows read from that.
struct Sample {
    Fields sent;
    HttpResponse response;
    std::vector<Row> rows = {};       ///< Every cell is text. There are no rows until a layout is set.
    const Sample* follows = nullptr;  ///< The previous page, if this is not a first page.

    /// The search should work, and find nothing.
    bool is_meant_to_be_empty = false;

    /// The search lacks a field that the form requires.
    bool is_refusal = false;
};

class Prober {
public:
    Prober(BlockingClient& client, SearchTarget target, const LearnOptions& options)
        : client_(client), options_(options), target_(std::move(target)) {}

    SearchTarget& target() { return target_; }
    const std::deque<Sample>& samples() const { return samples_; }
    const ListLayout& layout() const { return layout_; }

    /// Whether this many more requests are within the budget.
    bool can_spend(int64_t requests) const;

    /// Sends just these fields, besides a form's hidden ones. A repeated search returns the earlier sample.
    Sample& search(const Fields& fields);
    Sample& follow(const Sample& from, const std::string& url);

    /// Sets the layout, and reads the rows of all samples again with it.
    void set_layout(ListLayout layout);

    /// The text that `locator`, which is a TOML value, finds in a sample.
    std::optional<std::string> find(const Sample& sample, const std::string& locator,
                                    bool is_link = false) const;

private:
    HttpResponse submit(const Fields& fields);
    void renew_form();
    void read(Sample& sample) const;

    BlockingClient& client_;
    const LearnOptions& options_;
    SearchTarget target_;
    ListLayout layout_;
    std::optional<Description> reader_;
    std::deque<Sample> samples_;
    mutable std::map<const Sample*, std::unique_ptr<Document>> documents_;
};

/// Returns `fields` with `name` set to `value`, or without `name` if there is no value.
Fields with_field(Fields fields, const std::string& name, const std::optional<std::string>& value);

}  // namespace formsql
