/* Names the people of a kinship table: by their IID, and as "FID IID" where two families have that IID. Since
 * that is only known at the end, the rows wait in a spool. */
#pragma once

#include "ids/dictionary.h"
#include "ids/records.h"

typedef struct {
    Span family, id; /* the family is empty if it is not known */
} Person;

typedef struct {
    Arena arena;
    Spool rows;
    Records sightings; /* of an IID, with the hash of its family as the value */
    uint64_t *recent;  /* hashes of people already sighted, which spare the sort most repeats */
    Dictionary shared; /* the IIDs that several families have */
} People;

/* Receives a lone person or a pair. */
typedef Status PeopleNamed(void *state, const Span *names, unsigned count);

/* Close it on failure too. */
Status people_open(Context *context, People *people);

static inline bool people_are_open(const People *people) {
    return people->recent != NULL;
}

Status people_add(People *people, const Person *row, unsigned count);

/* Gives the rows back in order. `input` is for messages. */
Status people_name(People *people, const char *input, PeopleNamed *named, void *state);

/* Harmless on zeroed or closed people. */
void people_close(People *people);
