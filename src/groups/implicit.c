#include "groups/implicit.h"

typedef struct {
    const Bits *set;
    bool is_cover;
    Bits *allowed;
    GroupChoices *choices;
} ChoiceSearch;

static bool is_chosen(const ChoiceSearch *search, Vertex v) {
    return bits_has(search->set, v) != search->is_cover;
}

static Status note_if_chosen(void *state, Vertex v, GroupMask groups) {
    const ChoiceSearch *search = state;
    GroupChoices *choices = search->choices;
    if (!is_chosen(search, v)) return STATUS_OK;
    if (groups & choices->taken && choices->pair[0] == NO_VERTEX) {
        choices->pair[0] = choices->members[first_group(groups & choices->taken)];
        choices->pair[1] = v;
    }
    choices->taken |= groups;
    for (; groups; groups &= groups - 1) choices->members[first_group(groups)] = v;
    return STATUS_OK;
}

Status implicit_find_chosen(Context *context, const Store *store, const Bits *set, bool is_cover,
                            GroupChoices *choices) {
    *choices = (GroupChoices){.pair = {NO_VERTEX, NO_VERTEX}};
    return section_visit_pairs(context, store, SECTION_GROUPS, note_if_chosen,
                               &(ChoiceSearch){set, is_cover, NULL, choices});
}

static Status forbid_if_rival(void *state, Vertex v, GroupMask groups) {
    const ChoiceSearch *search = state;
    if (groups & search->choices->taken && !is_chosen(search, v)) bits_remove(search->allowed, v);
    return STATUS_OK;
}

Status implicit_forbid_rivals(Context *context, const Store *store, const Bits *set, bool is_cover,
                              Bits *allowed, GroupChoices *choices) {
    TRY(implicit_find_chosen(context, store, set, is_cover, choices));
    return section_visit_pairs(context, store, SECTION_GROUPS, forbid_if_rival,
                               &(ChoiceSearch){set, is_cover, allowed, choices});
}
