#include "schedule/incumbent.h"

#include <assert.h>
#include <string.h>

Incumbent incumbent_start(Monitor *monitor, Weight bound) {
    return (Incumbent){.monitor = monitor, .weight = NO_SET, .bound = bound, .target = NO_TARGET};
}

StopReason incumbent_verdict(const Incumbent *incumbent) {
    if (incumbent->weight >= incumbent->bound) return STOP_OPTIMAL;
    return incumbent->weight >= incumbent->target ? STOP_TARGET : STOP_NONE;
}

Status incumbent_offer(const Embedding *embedding, const void *set, Weight weight, Weight bound) {
    Incumbent *incumbent = embedding->incumbent;
    if (!incumbent) return STATUS_OK;
    assert(pthread_equal(incumbent->monitor->owner, pthread_self()));
    weight += embedding->offset;
    if (embedding->is_exact) incumbent->bound = MIN(incumbent->bound, bound + embedding->offset);
    if (!incumbent->read || !incumbent->monitor->save_due) set = NULL;
    for (; set && embedding->parent; embedding = embedding->parent)
        set = embedding->lift(embedding->state, set, &weight);
    if (weight < incumbent->weight) set = NULL;
    incumbent->weight = MAX(incumbent->weight, weight);
    assert(incumbent->weight <= incumbent->bound);
    return incumbent->read ? incumbent->read(incumbent->reader, incumbent, set) : STATUS_OK;
}

/* The work wraps around if the effort is a slice, which is harmless, since only differences are used. */
Uncredited incumbent_begin_method(const Incumbent *incumbent, const Effort *effort) {
    if (!incumbent) return (Uncredited){0};
    Uncredited rest = {effort->work, MAX(incumbent->weight, 0)};
    for (size_t i = 0; i < incumbent->method_count; i++) {
        rest.work -= incumbent->methods[i].work;
        rest.gain -= incumbent->methods[i].gain;
    }
    return rest;
}

void incumbent_end_method(Incumbent *incumbent, const Effort *effort, const char *name, Uncredited before) {
    if (!incumbent) return;
    const Uncredited now = incumbent_begin_method(incumbent, effort);
    if (now.work == before.work && now.gain == before.gain) return;
    size_t i = 0;
    while (i < incumbent->method_count && strcmp(incumbent->methods[i].name, name) != 0) i++;
    assert(i < METHOD_CAPACITY);
    if (i == METHOD_CAPACITY) return;
    if (i == incumbent->method_count)
        incumbent->methods[incumbent->method_count++] = (MethodTotal){.name = name};
    incumbent->methods[i].work += now.work - before.work;
    incumbent->methods[i].gain += now.gain - before.gain;
}
