#include "fuzz/readers.hpp"
#include "support/problems.hpp"

namespace evenroute::testing {
namespace {

// The corpus holds the fuzzers' seeds and every input that once made one fail.
TEST(Corpus, EachInputIsReadOrRefused) {
    for (const auto& [folder, target] : {std::pair{"csv", &fuzz::csv},
                                         {"json", &fuzz::json},
                                         {"benchmark", &fuzz::benchmark},
                                         {"xlsx", &fuzz::xlsx}}) {
        for (const auto& file :
             std::filesystem::directory_iterator(std::filesystem::path(TESTS_DIR) / "fuzz" / "corpus" / folder)) {
            const auto run = target;
            EXPECT_NO_THROW(run(read::load_bytes(file.path()))) << file.path();
        }
    }
}

}  // namespace
}  // namespace evenroute::testing
