#include "api/results.h"
#include "commands/fixtures.h"

TEST(results, keys_become_lists_and_objects_in_json) {
    Results results = {.arena = arena_open(context)};
    results_add_flag(&results, "optimal", true);
    for (size_t i = 0; i < 2; i++) {
        results_add_text(&results, results_key("methods", i, "name").text, i ? "a\"b" : "arw");
        results_add_integer(&results, results_key("methods", i, "work").text, 10 + i);
    }
    for (size_t i = 0; i < 2; i++) results_add_integer(&results, results_key("sizes", i, NULL).text, i);
    results_add_empty_list(&results, "none");
    REQUIRE_EQUAL(results_find(&results, "methods[1].work")->integer, 11);
    require_same(results_json(&results),
                 "{\"optimal\": true, \"methods\": [{\"name\": \"arw\", \"work\": 10}, "
                 "{\"name\": \"a\\\"b\", \"work\": 11}], \"sizes\": [0, 1], \"none\": []}");
    results_clear(&results);
}
