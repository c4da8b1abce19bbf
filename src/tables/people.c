#include "tables/people.h"

#include "base/random.h"

#include <inttypes.h>

enum { RECENT_SLOTS = 32768 };

Status people_open(Context *context, People *people) {
    *people = (People){.arena = arena_open(context)};
    people->recent = ARENA_ARRAY(&people->arena, uint64_t, RECENT_SLOTS);
    TRY(people->arena.status);
    people->sightings = records_open(context, records_share(context, 4));
    people->shared = dictionary_open(context, MAX(memory_available(context) / 2, RECORDS_LEAST_BYTES), true);
    return spool_open(context, &people->rows);
}

Status people_add(People *people, const Person *row, unsigned count) {
    for (const Person *person = row; person < row + count; person++) {
        TRY(spool_put_pair(&people->rows, person->family.size,
                           2 * person->id.size + (person + 1 < row + count)));
        TRY(spool_write(&people->rows, person->family.at, person->family.size));
        TRY(spool_write(&people->rows, person->id.at, person->id.size));
        const uint64_t id = label_key((Label){.name = person->id}),
                       family = label_key((Label){.name = person->family});
        const uint64_t both = mix64(id) ^ family;
        if (!person->family.size || people->recent[both % RECENT_SLOTS] == both) continue;
        people->recent[both % RECENT_SLOTS] = both;
        TRY(records_add(&people->sightings, (Record){.key = id, .value = family, .text = person->id}));
    }
    return STATUS_OK;
}

static Status find_shared(People *people, const char *input) {
    TRY(records_sort(&people->sightings));
    Record last = {0};
    for (Record record; records_next(&people->sightings, &record); last = record) {
        if (record.key != last.key || record.value == last.value) continue;
        bool is_full;
        TRY(dictionary_reserve(&people->shared, &is_full));
        if (is_full)
            return FAIL(people->arena.context, STATUS_RESOURCE,
                        "%s: the IIDs that occur in several families do not fit in memory; raise --memory",
                        input);
        dictionary_number(&people->shared, (Label){.name = record.text});
    }
    TRY(people->sightings.status);
    records_close(&people->sightings);
    if (people->shared.count)
        monitor_notice(people->arena.context->monitor,
                       "%s: %" PRIu32 " of the IIDs occur in several families, so those people are called by "
                       "FID and IID, with a space between",
                       input, people->shared.count);
    return STATUS_OK;
}

static Status next_name(People *people, SpoolReader *rows, const char *input, char buffer[MAX_NAME],
                        Span *name, bool *has_partner) {
    uint64_t family_size, id_size;
    const char *family;
    TRY(spool_get_pair(rows, &family_size, &id_size));
    *has_partner = id_size % 2;
    TRY(spool_view(rows, family_size + id_size / 2, &family));
    const Span id = {family + family_size, id_size / 2};
    *name = (Span){buffer, 0};
    if (dictionary_find(&people->shared, (Label){.name = id}) != NO_VERTEX) {
        if (!family_size || family_size + 1 + id.size > MAX_NAME)
            return FAIL(people->arena.context, STATUS_BAD_INPUT,
                        "%s: the IID '%.*s' occurs in several families, %s", input, SHOWN(id),
                        family_size ? "and is too long a name with its FID"
                                    : "so it needs its FID in every row, also in --vertices");
        memcpy(buffer, family, family_size);
        buffer[family_size] = ' ';
        name->size = family_size + 1;
    }
    memcpy(buffer + name->size, id.at, id.size);
    name->size += id.size;
    return STATUS_OK;
}

Status people_name(People *people, const char *input, PeopleNamed *named, void *state) {
    TRY(find_shared(people, input));
    SpoolReader rows;
    spool_reader_start(&rows, &people->rows, 0, spool_size(&people->rows));
    while (spool_reader_has_more(&rows)) {
        char buffers[2][MAX_NAME];
        Span names[2];
        unsigned count = 0;
        for (bool goes_on = true; goes_on && count < 2; count++)
            TRY(next_name(people, &rows, input, buffers[count], &names[count], &goes_on));
        TRY(named(state, names, count));
    }
    return STATUS_OK;
}

void people_close(People *people) {
    spool_close(&people->rows);
    records_close(&people->sightings);
    dictionary_clear(&people->shared);
    arena_close(&people->arena);
    *people = (People){0};
}
