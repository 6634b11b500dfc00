#include "experiments/sweep/scheduler.h"

#include <assert.h>

#include "core/util/params.h"

/* The runs of a stage start when those of the stage before have ended. Only the questions that are
 * still open then get a quick bound, and after that the exact solver. */
typedef enum { STAGE_GRID, STAGE_BOUNDS, STAGE_PROOFS, STAGE_DONE } Stage;

struct OpenInstance {
    LoadedInstance *loaded;
    bool started; /* a worker has asked for its runs, so the next instance may be loaded */
    Stage stage;
    RunCursor place; /* after the grid, `step` is the next of the questions */
    Question *questions;
    size_t question_count;
    int64_t running; /* runs handed out and not yet stored */
    OpenInstance *next;
};

void instance_release(LoadedInstance *loaded) {
    if (--loaded->holders > 0)
        return;
    free(loaded->packed);
    arena_free(&loaded->arena);
    free(loaded);
}

static cb_status peek_grid(const InstanceWalk *walk, OpenInstance *open, PlannedRun *run,
                           bool *found) {
    const Instance *instance = &open->loaded->instance;
    for (; find_run(walk->plan, instance, &open->place); open->place.step++) {
        *run = plan_run(walk->plan, instance, &open->place);
        Query query = store_find_run(walk->store, instance->record.id, run->key);
        FoundRun stored = instance->stored ? next_found_run(&query) : (FoundRun){0};
        *found = run_is_needed(walk->plan, run, &stored);
        run->replaces = stored.id;
        TRY(query_close(&query, walk->error));
        if (*found)
            break;
    }
    return CB_OK;
}

/* A reference is not computed where the same has been tried, also by a run of the grid. */
static cb_status peek_reference(const InstanceWalk *walk, OpenInstance *open, PlannedRun *run,
                                bool *found) {
    const Instance *instance = &open->loaded->instance;
    for (; (size_t)open->place.step < open->question_count; open->place.step++) {
        if (!plan_reference(walk->plan, instance, &open->questions[open->place.step],
                            open->stage == STAGE_PROOFS, run))
            continue;
        SCOPED(text_free) Text params = {0};
        params_describe(&run->job.params, PARAMS_ALL, &params);
        RunRecord like = {.instance = instance->record.id,
                          .algorithm = run->job.algorithm->name,
                          .params = text_string(&params),
                          .time_limit = run->job.limits.seconds,
                          .memory_limit_kb = run->job.limits.memory_kb};
        unsigned tried = 0;
        TRY(store_find_attempts(walk->store, &like, &tried, walk->error));
        *found = (tried & ~walk->plan->retry) == 0;
        if (*found)
            return query_run_int(store_find_run(walk->store, like.instance, run->key),
                                 &run->replaces, walk->error);
    }
    return CB_OK;
}

static cb_status next_stage(const InstanceWalk *walk, OpenInstance *open) {
    LoadedInstance *loaded = open->loaded;
    const Instance *instance = &loaded->instance;
    bool has_graph = instance->record.facts.known && (instance->stored || loaded->packed);
    bool settled = open->stage != STAGE_GRID && open->question_count == 0;
    open->stage = has_graph && !settled && walk->plan->experiment.reference_seconds > 0
                      ? open->stage + 1
                      : STAGE_DONE;
    open->place = (RunCursor){0};
    if (open->stage == STAGE_DONE)
        return CB_OK;
    return store_list_unsolved(walk->store, instance->record.id, &loaded->arena, &open->questions,
                               &open->question_count, walk->error);
}

/* Finds the instance's next run without taking it. */
static cb_status peek(const InstanceWalk *walk, OpenInstance *open, PlannedRun *run, bool *found) {
    *found = false;
    while (open->stage != STAGE_DONE) {
        TRY((open->stage == STAGE_GRID ? peek_grid : peek_reference)(walk, open, run, found));
        if (*found || open->running > 0)
            break;
        TRY(next_stage(walk, open));
    }
    return CB_OK;
}

static cb_status put_instance(const InstanceWalk *walk, LoadedInstance *loaded) {
    loaded->instance.record.packed = loaded->packed;
    return store_put_instance(walk->store, &loaded->instance.record, walk->error);
}

static cb_status load(Scheduler *scheduler, OpenInstance *open) {
    const InstanceWalk *walk = &scheduler->walk;
    LoadedInstance *loaded = open->loaded;
    instance_describe(walk->plan, &loaded->instance, &loaded->arena);
    if (loaded->instance.origin) {
        TRY(instance_read_spool(walk->plan, &loaded->instance, &loaded->packed, &loaded->failure,
                                walk->error));
        return put_instance(walk, loaded);
    }
    LoadRequest request = instance_request(walk->plan, &loaded->instance);
    assert(!scheduler->loading); /* the loader takes one request at a time */
    scheduler->loading = open;
    return loader_send(&scheduler->loader, &request, walk->error);
}

cb_status scheduler_receive(Scheduler *scheduler) {
    LoadedInstance *loaded = scheduler->loading->loaded;
    InstanceRecord *record = &loaded->instance.record;
    scheduler->loading = NULL;
    loader_receive(&scheduler->loader, &loaded->packed, &record->packed_size, &record->facts,
                   &loaded->failure);
    return put_instance(&scheduler->walk, loaded);
}

static void drop(OpenInstance **link) {
    OpenInstance *open = *link;
    *link = open->next;
    instance_release(open->loaded);
    free(open);
}

/* Opens the plan's next instance, and keeps it only if it has work. */
static cb_status open_next(Scheduler *scheduler, OpenInstance **end) {
    InstanceWalk *walk = &scheduler->walk;
    scheduler->exhausted = !next_instance(walk);
    if (scheduler->exhausted || !walk->instance.in_shard)
        return walk->status;
    OpenInstance *open = *end = array_alloc(1, sizeof *open);
    open->loaded = array_alloc(1, sizeof *open->loaded);
    open->loaded->instance = walk->instance;
    open->loaded->holders = 1;
    PlannedRun run;
    bool found = false;
    TRY(peek(walk, open, &run, &found));
    if (found)
        return load(scheduler, open);
    drop(end);
    return CB_OK;
}

cb_status scheduler_look_ahead(Scheduler *scheduler) {
    OpenInstance **end = &scheduler->open;
    for (; *end; end = &(*end)->next)
        if (!(*end)->started)
            return CB_OK;
    while (!*end && !scheduler->exhausted)
        TRY(open_next(scheduler, end));
    return CB_OK;
}

cb_status scheduler_take(Scheduler *scheduler, Assignment *assignment) {
    assignment->source = NULL;
    for (OpenInstance **link = &scheduler->open;;) {
        if (!*link)
            TRY(scheduler_look_ahead(scheduler));
        OpenInstance *open = *link;
        if (!open || open == scheduler->loading)
            return CB_OK;
        open->started = true;
        bool found = false;
        TRY(peek(&scheduler->walk, open, &assignment->run, &found));
        if (found) {
            open->place.step++;
            open->running++;
            assignment->source = open;
            assignment->loaded = open->loaded;
            return CB_OK;
        }
        if (open->stage == STAGE_DONE)
            drop(link);
        else
            link = &open->next;
    }
}

void scheduler_finish(Assignment *assignment) {
    assert(assignment->source->running > 0);
    assignment->source->running--;
    assignment->source = NULL;
}

bool scheduler_is_done(const Scheduler *scheduler) {
    return scheduler->exhausted && !scheduler->open;
}

void scheduler_free(Scheduler *scheduler) {
    server_stop(&scheduler->loader.server);
    while (scheduler->open)
        drop(&scheduler->open);
}
