#pragma once

#include "serve/jobs/process.hpp"

namespace evenroute::serve {

/// A private folder in which the command runs, with its outputs in `out`. It is removed with the object.
class Workspace {
public:
    explicit Workspace(const Settings& settings);
    Workspace(const Workspace&) = delete;
    Workspace& operator=(const Workspace&) = delete;
    ~Workspace();

    void put(const std::string& name, const std::string& content) const;
    /// All that the command wrote.
    [[nodiscard]] Files outputs() const;
    [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
    Outcome run(const std::vector<std::string>& arguments, const Control& control) const;

private:
    const Settings& settings_;
    std::filesystem::path folder_;
};

}  // namespace evenroute::serve
