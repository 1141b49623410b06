// RefreshTokenFile, which keeps the latest of a series of refresh tokens for later processes. Only its owner
// can read it. A lock lets one process at a time spend the token, and the system releases it if that process
// is killed.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace formsql {

/// Each method throws a local Error that names the file if the disk fails. All but try_lock() need the lock,
/// which is held until the object is destroyed.
class RefreshTokenFile {
public:
    /// Creates `folder` if need be. `series` is any text that identifies the series; only a hash of it is
    /// used.
    RefreshTokenFile(const std::filesystem::path& folder, std::string_view series);
    RefreshTokenFile(const RefreshTokenFile&) = delete;
    RefreshTokenFile& operator=(const RefreshTokenFile&) = delete;
    ~RefreshTokenFile();

    const std::string& path() const { return path_; }

    /// Returns false if another holds the lock.
    bool try_lock();

    /// The token that was last saved, if any.
    std::optional<std::string> read() const;

    /// Takes the room on the disk for save(), so that most failures come before a token is spent.
    void reserve();

    /// Replaces the token atomically and durably. Call reserve() first.
    void save(std::string_view token);

private:
    std::string draft_path() const { return path_ + ".new"; }

    std::string path_;
    int lock_ = -1;
    int draft_ = -1;
};

}  // namespace formsql
