#pragma once

#include <httplib.h>

#include <condition_variable>

#include "serve/jobs/basics.hpp"

namespace evenroute::serve {

/// Who may ask.
class Guard {
public:
    /// Refuses settings that would leave the server open to a network.
    explicit Guard(const Settings& settings);

    /// Throws for a foreign Host or Origin, and lets an allowed origin read the response.
    void admit(const httplib::Request& request, httplib::Response& response) const;
    void require_token(const httplib::Request& request) const;

private:
    std::vector<std::string> hosts_;
    std::vector<std::string> origins_;
    std::string token_;
    std::string links_only_host_;  ///< the public one, where there is no token to keep strangers out
};

/// Lets a few requests work at once and some more wait. The rest get 429, so that threads are left for /health.
class Turnstile {
public:
    class Pass {
    public:
        explicit Pass(Turnstile& turnstile);
        Pass(const Pass&) = delete;
        Pass& operator=(const Pass&) = delete;
        ~Pass();

    private:
        Turnstile& turnstile_;
    };

    explicit Turnstile(int at_once) : free_(at_once) {}

    static constexpr int most_waiting = 256;

private:
    std::mutex guard_;
    std::condition_variable freed_;
    int free_;
    int waiting_ = 0;
};

}  // namespace evenroute::serve
