#include "base/random.h"
#include "store/vbyte.h"
#include "support/test.h"

#include <string.h>

enum { MOST = 70 };

static void require_round_trip(VbyteDecoder *decode, Random *random, size_t count) {
    uint32_t sums[MOST + 1 + VBYTE_SLACK] = {random_below(random, 1000)},
                             decoded[MOST + 1 + VBYTE_SLACK] = {sums[0]}, highest = sums[0];
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        sums[i + 1] = sums[i] + ((uint32_t)random_next(random) >> random_below(random, 32));
        highest = MAX(highest, sums[i + 1]);
        size++;
        for (uint32_t gap = sums[i + 1] - sums[i]; gap > UINT8_MAX; gap >>= 8) size++;
    }
    uint8_t control[MOST + VBYTE_SLACK], data[4 * MOST + VBYTE_SLACK];
    memset(control, 0xFF, sizeof control);
    memset(data, 0xFF, sizeof data);
    REQUIRE_EQUAL((size_t)(vbyte_encode(sums, count, control, data) - data), size);
    REQUIRE_EQUAL(control[vbyte_control_size(count)], 0xFF);
    REQUIRE(decode(control, data, count, highest, decoded));
    REQUIRE(memcmp(sums, decoded, (count + 1) * sizeof *sums) == 0);
    REQUIRE(!highest || !decode(control, data, count, highest - 1, decoded));
}

TEST(store, every_decoder_inverts_the_encoder_and_sees_ids_out_of_range) {
    for (VbyteKind kind = 0; kind < VBYTE_KINDS; kind++) {
        Random random = random_seeded(1);
        for (size_t round = 0; vbyte_decoder(kind) && round < 5000; round++)
            require_round_trip(vbyte_decoder(kind), &random, round % (MOST + 1));
    }
}
