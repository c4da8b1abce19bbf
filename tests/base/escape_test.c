#include "base/escape.h"
#include "support/test.h"

#include <string.h>

#define UNKNOWN "\xEF\xBF\xBD"

TEST(escaping, keeps_text_and_replaces_what_is_not_utf8) {
    static const struct {
        const char *text, *json, *xml;
    } CASES[] = {
        {"Zoë 図 😀", "Zoë 図 😀", "Zoë 図 😀"},
        {"\"\\<&>'", "\\\"\\\\<&>'", "&#34;\\&#60;&#38;&#62;&#39;"},
        {"\n\x01", "\\u000a\\u0001", UNKNOWN UNKNOWN},
        {"caf\xE9!", "caf\\ufffd!", "caf" UNKNOWN "!"},                     /* Latin-1 */
        {"\xC0\xAF", "\\ufffd\\ufffd", UNKNOWN UNKNOWN},                    /* overlong */
        {"\xED\xA0\x80", "\\ufffd\\ufffd\\ufffd", UNKNOWN UNKNOWN UNKNOWN}, /* a surrogate */
        {"\xE5\x9B", "\\ufffd\\ufffd", UNKNOWN UNKNOWN},                    /* cut short */
        {"\xEF\xBF\xBF", "\xEF\xBF\xBF", UNKNOWN},                          /* not allowed in XML */
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        char out[128];
        REQUIRE_EQUAL(escape_json(CASES[i].text, out), strlen(CASES[i].json));
        REQUIRE_CONTAINS(out, CASES[i].json);
        REQUIRE_EQUAL(escape_xml(CASES[i].text, out), strlen(CASES[i].xml));
        REQUIRE_CONTAINS(out, CASES[i].xml);
    }
}
