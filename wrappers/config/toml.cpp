// Parses TOML text into a tree of Settings. This is the only file that includes toml++.

#include <toml++/toml.h>

#include <algorithm>
#include <cmath>

#include "wrappers/config/setting.hpp"

namespace formsql {

class SettingBuilder {
public:
    explicit SettingBuilder(const std::string& file) : file_(std::make_shared<const std::string>(file)) {}

    Setting build(const toml::node& node, std::string_view key, toml::source_position at) const {
        Setting setting;
        setting.file_ = file_;
        setting.key_ = key;
        setting.position_ = {at.line, at.column};
        if (const toml::table* table = node.as_table()) {
            for (const auto& [name, item] : *table)
                setting.items_.push_back(build(item, name.str(), name.source().begin));
            std::stable_sort(setting.items_.begin(), setting.items_.end(),
                             [](const Setting& a, const Setting& b) { return a.position_ < b.position_; });
        } else if (const toml::array* array = node.as_array()) {
            setting.kind_ = Setting::Kind::List;
            for (const toml::node& item : *array)
                setting.items_.push_back(build(item, key, item.source().begin));
        } else {
            read_scalar(node, setting);
        }
        return setting;
    }

private:
    static std::string text_of(const toml::date& date) {
        return fmt::format("{:04}-{:02}-{:02}", date.year, date.month, date.day);
    }

    /// Writes RFC 3339, with no offset if the file gives none.
    static std::string text_of(const toml::date_time& given) {
        const toml::time& time = given.time;
        std::string text =
            fmt::format("{}T{:02}:{:02}:{:02}", text_of(given.date), time.hour, time.minute, time.second);
        if (time.nanosecond != 0) text += fmt::format(".{:09}", time.nanosecond);
        if (!given.offset) return text;
        const int minutes = given.offset->minutes;
        if (minutes == 0) return text + "Z";
        return fmt::format("{}{}{:02}:{:02}", text, minutes < 0 ? '-' : '+', std::abs(minutes) / 60,
                           std::abs(minutes) % 60);
    }

    static void read_scalar(const toml::node& node, Setting& setting) {
        setting.kind_ = node.is_number() ? Setting::Kind::Number : Setting::Kind::Text;
        if (const auto* text = node.as_string()) {
            setting.value_ = text->get();
        } else if (const auto* integer = node.as_integer()) {
            setting.value_ = integer->get();
        } else if (const auto* real = node.as_floating_point(); real != nullptr && !std::isnan(real->get())) {
            setting.value_ = real->get();
        } else if (const auto* date = node.as_date()) {
            setting.value_ = text_of(date->get());
        } else if (const auto* time = node.as_date_time()) {
            setting.value_ = text_of(time->get());
        } else if (const auto* boolean = node.as_boolean()) {
            setting.kind_ = Setting::Kind::Boolean;
            setting.value_ = boolean->get() ? "true" : "false";
        } else {
            throw setting.error(fmt::format("put the value of '{}' in quotes", setting.key_));
        }
    }

    std::shared_ptr<const std::string> file_;
};

Setting Setting::parse(std::string_view toml, const std::string& file) {
    try {
        return SettingBuilder(file).build(toml::parse(toml), "the file", {1, 1});
    } catch (const toml::parse_error& error) {
        const toml::source_position at = error.source().begin;
        throw description_error({file, at.line, at.column},
                                fmt::format("not valid TOML: {}", error.description()));
    }
}

}  // namespace formsql
