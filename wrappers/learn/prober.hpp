#pragma once

#include <deque>

#include "wrappers/description/description.hpp"
#include "wrappers/learn/blocking_client.hpp"
#include "wrappers/learn/controls.hpp"
#include "wrappers/learn/layout/layout.hpp"

namespace formsql {

/// What one request gave.
struct Sample {
    Fields sent;
    HttpResponse response;
    std::vector<Row> rows = {};       ///< as text, once there is a layout
    const Sample* follows = nullptr;  ///< the page before it

    /// The search should work, and find nothing.
    bool is_meant_to_be_empty = false;

    /// It lacks a field that the form requires.
    bool is_refusal = false;
};

/// Sends searches within a budget, and keeps all that came back.
class Prober {
public:
    Prober(BlockingClient& client, Entrance entrance, const LearnOptions& options)
        : client_(client), options_(options), entrance_(std::move(entrance)) {}

    Entrance& entrance() { return entrance_; }
    const std::deque<Sample>& samples() const { return samples_; }
    const ListLayout& layout() const { return layout_; }

    /// Whether so many more requests are within the budget.
    bool can_spend(int64_t requests) const;

    /// Sends just these fields, besides a form's hidden ones. The same search is sent once.
    Sample& search(const Fields& fields);
    Sample& follow(const Sample& from, const std::string& url);

    /// Reads all samples by it.
    void set_layout(ListLayout layout);

    /// The text that `locator`, a line of TOML's worth, finds in a sample.
    std::optional<std::string> find(const Sample& sample, const std::string& locator,
                                    bool is_link = false) const;

private:
    HttpResponse submit(const Fields& fields);
    void renew_form();
    void read(Sample& sample) const;

    BlockingClient& client_;
    const LearnOptions& options_;
    Entrance entrance_;
    ListLayout layout_;
    std::optional<Description> reader_;
    std::deque<Sample> samples_;
    mutable std::map<const Sample*, std::unique_ptr<Document>> documents_;
};

/// `fields` with `name` set to `value`, or left out.
Fields with_field(Fields fields, const std::string& name, const std::optional<std::string>& value);

}  // namespace formsql
