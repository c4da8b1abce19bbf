#include "search/campaign.h"

#include "search/anneal.h"
#include "search/ledger.h"
#include "search/measures.h"
#include "search/round.h"
#include "search/slice.h"

typedef enum {
    SUITS_UNWEIGHTED = 1 << 0,
    SUITS_WEIGHTED = 1 << 1,
    SUITS_COMPACT = 1 << 2,   /* graphs that balls cover well */
    SUITS_SMALL = 1 << 3,     /* the others, if one ball holds them with ease */
    SUITS_SPRAWLING = 1 << 4, /* the rest */
    SUITS_ANY_WEIGHTS = SUITS_UNWEIGHTED | SUITS_WEIGHTED
} Suitability;

typedef struct {
    const Method *method;
    Vertex tightness; /* of its first cores; 0 for balls */
    unsigned suits;
} Strategy;

/* The first that suits a graph leads until another gains more. */
static const Strategy STRATEGIES[] = {
    {&BREED_AFRESH, 0, SUITS_UNWEIGHTED | SUITS_COMPACT | SUITS_SMALL},
    {&BREED_COPIES, 3, SUITS_UNWEIGHTED | SUITS_SPRAWLING},
    {&REHEAT, 4, SUITS_ANY_WEIGHTS | SUITS_SPRAWLING},
    {&REHEAT, 0, SUITS_UNWEIGHTED | SUITS_COMPACT | SUITS_SMALL},
    {&ARW_RESTARTS, 0, SUITS_ANY_WEIGHTS | SUITS_COMPACT | SUITS_SMALL | SUITS_SPRAWLING},
};

/* Larger balls lose less at their rims, and smaller ones stay in the cache. */
static const Work MAX_BALL_EXTENT = 1 << 22, MIN_BALL_EXTENT = 1 << 21, BALL_EXTENT_PER_PASS = 1 << 14;
static const Work SMALL_EXTENT = 1 << 20, SAMPLE_EXTENT = 1 << 16;

/* Cores are a small part of their graph. */
static const double FIRST_PASSES = 16, FIRST_PASSES_ON_CORES = 2;
static const Work WIDER_CORES_FROM = 32;

/* Two rounds, of which the second mends the rims of the first. */
static const double OPENING_PASSES = 24;

/* No job is longer, since nothing is offered while it runs. */
static const double MAX_JOB_WORK = 0x1p31;

/* The leader gets so many times the work of each other strategy. */
static const double LEAD = 8;

/* Of a strategy's former rate, what still counts after its next round. */
static const double MEMORY = 1.0 / 16;

/* The first review waits for so many passes of search, as a good set is wanted sooner than a bound. */
static const double PASSES_BEFORE_REVIEW = 32;

/* Without a limit, the search has stalled when three times the work so far, and its patience on top,
 * have gained less than one part in NEGLIGIBLE. */
static const Weight NEGLIGIBLE = 20000;
static const double PATIENCE_PASSES = 8192, MAX_PATIENCE = 0x1p29;

typedef struct {
    const Strategy *strategy;
    double passes; /* in its next round */
    double spent;
    double rate; /* of gain per unit of work, lately */
} Record;

typedef struct {
    Task *task;
    Ledger ledger;
    Patches patches;
    Record records[COUNT_OF(STRATEGIES)];
    size_t count, leader;
    Work start;       /* the effort's count when the campaign began */
    Weight milestone; /* the weight after the last gain that was not negligible */
    Work milestone_work;
} Campaign;

size_t campaign_bytes(Vertex vertices, ArcCount arcs, unsigned threads) {
    return ledger_bytes(vertices) + patches_bytes(vertices, arcs) + round_bytes(vertices, threads);
}

static Suitability judge_shape(Campaign *campaign) {
    Task *task = campaign->task;
    const Work extent = graph_extent(task->graph);
    if (patches_are_compact(&campaign->patches, MIN(extent / 32, SAMPLE_EXTENT), &task->random, task->effort))
        return SUITS_COMPACT;
    return extent <= SMALL_EXTENT ? SUITS_SMALL : SUITS_SPRAWLING;
}

static void enlist(Campaign *campaign) {
    const unsigned needs =
        judge_shape(campaign) | (campaign->task->graph->weights ? SUITS_WEIGHTED : SUITS_UNWEIGHTED);
    const double first_passes = needs & SUITS_SPRAWLING ? FIRST_PASSES_ON_CORES : FIRST_PASSES;
    for (size_t i = 0; i < COUNT_OF(STRATEGIES); i++)
        if ((STRATEGIES[i].suits & needs) == needs)
            campaign->records[campaign->count++] =
                (Record){.strategy = &STRATEGIES[i], .passes = first_passes};
}

/* Whoever would be furthest behind its share after its next round. */
static Record *choose(Campaign *campaign) {
    Record *chosen = NULL;
    double least = 0;
    for (size_t i = 0; i < campaign->count; i++) {
        Record *record = &campaign->records[i];
        const double after = record->spent + record->passes * (double)campaign->ledger.open_extent;
        const double load = i == campaign->leader ? after / LEAD : after;
        if (chosen && load >= least) continue;
        chosen = record;
        least = load;
    }
    return chosen;
}

static void book(Campaign *campaign, Record *record, Weight gain, Work work) {
    const double extent = (double)campaign->ledger.open_extent;
    const double jobs = MAX(campaign->task->context->threads, extent / (double)MAX_BALL_EXTENT);
    /* The very first gain only shows how poor the set was. */
    const bool is_first = record == campaign->records && record->spent == 0;
    record->rate = record->rate * MEMORY + (double)gain / ((double)work + 1) * (is_first ? MEMORY : 1);
    record->spent += (double)work;
    record->passes = MIN(2 * record->passes, MAX_JOB_WORK * jobs / extent);
    for (size_t i = 0; i < campaign->count; i++)
        if (campaign->records[i].rate > campaign->records[campaign->leader].rate) campaign->leader = i;
}

/* A round that the limit cuts short is lost, so the last one takes most of what is left and no more. */
static Work fit_to_effort(const Effort *effort, Work wanted) {
    const Work remaining = effort_remaining(effort);
    return remaining / 2 > wanted ? wanted : remaining - remaining / 4;
}

static Work ball_extent(Work open_extent, Work work) {
    if (open_extent <= MAX_BALL_EXTENT) return open_extent;
    return MAX(MIN_BALL_EXTENT,
               MIN(work / open_extent, MAX_BALL_EXTENT / BALL_EXTENT_PER_PASS) * BALL_EXTENT_PER_PASS);
}

/* Longer rounds can make use of wider cores: one more for each doubling. */
static Vertex core_tightness(const Strategy *strategy, Work open_extent, Work work) {
    Vertex tightness = strategy->tightness;
    for (Work passes = work / open_extent; passes >= WIDER_CORES_FROM; passes /= 2) tightness++;
    return tightness;
}

static Status apply(Campaign *campaign, const Strategy *strategy, Work work) {
    Task *task = campaign->task;
    const Work open_extent = campaign->ledger.open_extent;
    if (!strategy->tightness)
        return round_on_balls(task, &campaign->patches, strategy->method, ball_extent(open_extent, work),
                              open_extent, work);
    bool fits;
    TRY(round_on_core(task, &campaign->patches, strategy->method, core_tightness(strategy, open_extent, work),
                      work, &fits));
    if (fits || !solver_fits(task, anneal_bytes)) return STATUS_OK;
    return solve_within(task, anneal_solve, work, NULL);
}

static Status play_round(Campaign *campaign) {
    const Task *task = campaign->task;
    Record *record = choose(campaign);
    const Weight weight = task->weight;
    const Work start = task->effort->work;
    const Work wanted = work_of_passes(record->passes, campaign->ledger.open_extent);
    TRY(apply(campaign, record->strategy, fit_to_effort(task->effort, wanted)));
    book(campaign, record, task->weight - weight, task->effort->work - start);
    return STATUS_OK;
}

/* Proofs get more once the search is at a standstill, and dense components as much as they make up. */
static Status review(Campaign *campaign, Work searched, bool has_gained) {
    Ledger *ledger = &campaign->ledger;
    const double passes = (double)searched / (double)ledger->open_extent;
    const bool is_all_dense = ledger->dense_extent >= ledger->open_extent - ledger->open_extent / 8;
    const Allowance allowance = {.proving = passes / (is_all_dense ? 1
                                                      : has_gained ? 16
                                                                   : 4),
                                 .dense_search = is_all_dense ? LEAD * passes : passes};
    return ledger_review(campaign->task, ledger, allowance);
}

static bool has_stalled(Campaign *campaign) {
    const Task *task = campaign->task;
    const Work work = task->effort->work - campaign->start;
    if (task->weight - campaign->milestone > task->weight / NEGLIGIBLE) {
        campaign->milestone = task->weight;
        campaign->milestone_work = work;
    }
    const double patience = MIN(PATIENCE_PASSES * (double)campaign->ledger.open_extent, MAX_PATIENCE);
    return !effort_is_limited(task->effort) && work > 4 * campaign->milestone_work + (Work)patience;
}

static bool may_go_on(Campaign *campaign) {
    return !task_is_done(campaign->task) && effort_check(campaign->task->effort) && !has_stalled(campaign);
}

/* So many passes, but no more than one of so many parts of the effort that is left. */
static Work allot(const Task *task, double passes, Work parts) {
    const Work part = effort_remaining(task->effort) / parts;
    return MIN(work_of_passes(passes, graph_extent(task->graph)), part);
}

/* A review is due each time the work of the search has doubled. */
static Status alternate(Campaign *campaign) {
    Task *task = campaign->task;
    Work searched = 0;
    Work due = allot(task, PASSES_BEFORE_REVIEW, 4);
    for (Weight reviewed_weight = 0; may_go_on(campaign);) {
        const Work start = task->effort->work;
        TRY(play_round(campaign));
        searched += task->effort->work - start;
        if (searched < due || task_is_done(task)) continue;
        TRY(review(campaign, searched, task->weight > reviewed_weight));
        reviewed_weight = task->weight;
        due = searched + searched / 4 * 3;
    }
    return STATUS_OK;
}

static Status play_opening(Campaign *campaign) {
    const Task *task = campaign->task;
    const Work end = task->effort->work + allot(task, OPENING_PASSES, 3);
    while (task->effort->work < end && may_go_on(campaign)) {
        TRY(play_round(campaign));
        campaign->records[0].passes = MIN(campaign->records[0].passes, FIRST_PASSES);
    }
    return STATUS_OK;
}

static Status conduct(Task *task, Status (*plan)(Campaign *campaign)) {
    if (task_is_done(task) || !effort_check(task->effort)) return STATUS_OK;
    Campaign campaign = {.task = task, .start = task->effort->work};
    Ledger *ledger = &campaign.ledger;
    Status status = ledger_open(task, ledger);
    if (status == STATUS_OK)
        status = patches_open(&ledger->arena, task->graph, task->set, ledger->is_settled, &campaign.patches);
    if (status == STATUS_OK) {
        enlist(&campaign);
        status = plan(&campaign);
    }
    ledger_close(ledger);
    return status;
}

Status run_opening(Task *task) {
    return conduct(task, play_opening);
}

Status run_campaign(Task *task) {
    return conduct(task, alternate);
}
