#include "scan/audit.h"
#include "support/test.h"

enum { LONGEST = 20 };

/* A star whose centre has an id amid those of its leaves, which lie on both sides of 2^31. */
static const Vertex CENTRE = 0x80000001;

static Vertex leaf(Vertex i) {
    return CENTRE - 21 + 6 * i;
}

static Audit audit_star(const Vertex *list, Vertex size, Vertex first_piece) {
    Audit audit = {0};
    audit_piece(&audit, CENTRE, NO_VERTEX, (Piece){list, first_piece});
    audit_piece(&audit, CENTRE, list[first_piece - 1], (Piece){list + first_piece, size - first_piece});
    for (Vertex i = 0; i < size; i++) audit_piece(&audit, leaf(i), NO_VERTEX, (Piece){&CENTRE, 1});
    return audit;
}

TEST(audit, a_fault_is_found_at_any_place_in_any_piece) {
    Vertex list[LONGEST];
    for (Vertex i = 0; i < LONGEST; i++) list[i] = leaf(i);
    for (Vertex size = 1; size <= LONGEST; size++)
        for (Vertex split = 1; split <= size; split++) {
            const Audit sound = audit_star(list, size, split);
            REQUIRE(!sound.imbalance && !sound.is_disordered);
            for (Vertex i = 0; i < size; i++) {
                list[i] = leaf(i) + 1;
                REQUIRE(audit_star(list, size, split).imbalance);
                list[i] = CENTRE;
                REQUIRE(audit_star(list, size, split).is_disordered);
                list[i] = i ? leaf(i - 1) : CENTRE;
                REQUIRE(audit_star(list, size, split).is_disordered);
                list[i] = leaf(i);
            }
        }
}
