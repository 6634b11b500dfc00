/* Rows of the table `instances`. */
#include <string.h>

#include "core/graph/graph.h"
#include "core/util/pool_strings.h"
#include "results/store/records.h"

/* SQLite's default limit on a row is 10^9 bytes. A larger graph runs, but cannot be replayed. */
enum { LARGEST_STORED_GRAPH = 990 * 1000 * 1000 };

#define FACT_COLUMNS "hash, n, m, omega, scale"

static void bind_facts(Query *query, const GraphFacts *facts) {
    int64_t scale = 1;
    for (int i = 0; i < facts->weight_decimals; i++)
        scale *= 10;
    query_bind_optional(query, facts->known, facts->hash);
    query_bind_optional(query, facts->known, facts->n);
    query_bind_optional(query, facts->known, facts->m);
    query_bind_optional(query, facts->known && facts->chordal, facts->omega);
    query_bind_int(query, scale);
}

/* From the first columns of the row. */
static GraphFacts read_facts(const Query *query) {
    GraphFacts facts = {.known = !query_is_null(query, 0),
                        .hash = query_int(query, 0),
                        .n = (int32_t)query_int(query, 1),
                        .m = query_int(query, 2),
                        .chordal = !query_is_null(query, 3),
                        .omega = (int32_t)query_int(query, 3)};
    for (int64_t scale = query_int(query, 4); scale > 1; scale /= 10)
        facts.weight_decimals++;
    return facts;
}

cb_status store_find_instance(Store *store, int64_t key, int64_t *id, GraphFacts *facts,
                              cb_error *error) {
    Query query = query_open(store, "SELECT " FACT_COLUMNS ", id FROM instances WHERE key = ?");
    query_bind_int(&query, key);
    bool found = query_next(&query);
    *id = found ? query_int(&query, 5) : 0;
    *facts = found ? read_facts(&query) : (GraphFacts){0};
    return query_close(&query, error);
}

static cb_status write_row(Store *store, const InstanceRecord *instance, cb_error *error) {
    Query query = query_open(
        store, "REPLACE INTO instances (id, key, name, superseded, family, params, settings, seed,"
               " " FACT_COLUMNS ", graph, numbering, numbering_seed)"
               " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
    query_bind_int(&query, instance->id);
    query_bind_int(&query, instance->key);
    query_bind_text(&query, instance->name);
    query_bind_int(&query, instance->superseded);
    query_bind_text(&query, instance->family);
    query_bind_text(&query, instance->params);
    query_bind_text(&query, instance->settings);
    query_bind_optional(&query, instance->generated || instance->seed != 0,
                        (int64_t)instance->seed);
    bind_facts(&query, &instance->facts);
    bool kept = !instance->generated && instance->packed_size <= LARGEST_STORED_GRAPH;
    query_bind_bytes(&query, kept ? instance->packed : NULL, kept ? instance->packed_size : 0);
    query_bind_int(&query, instance->numbering);
    query_bind_optional(&query, instance->numbering > 0, (int64_t)instance->numbering_seed);
    return query_run(&query, error);
}

static cb_status choose_id(Store *store, int64_t *id, cb_error *error) {
    Query query = query_open(
        store, "SELECT CASE WHEN ?1 > 0 AND NOT EXISTS (SELECT 1 FROM instances WHERE id = ?1)"
               " THEN ?1 ELSE ifnull((SELECT max(id) FROM instances), 0) + 1 END");
    query_bind_int(&query, *id);
    return query_run_int(&query, id, error);
}

cb_status store_put_instance(Store *store, InstanceRecord *instance, cb_error *error) {
    int64_t id = 0;
    GraphFacts stored;
    cb_status status = store_find_instance(store, instance->key, &id, &stored, error);
    if (status != CB_OK)
        return status;
    if (id == 0) {
        status = choose_id(store, &instance->id, error);
        return status == CB_OK ? write_row(store, instance, error) : status;
    }
    instance->id = id;
    if (instance->facts.known && !stored.known)
        return write_row(store, instance, error);
    if (instance->facts.known && instance->facts.hash != stored.hash)
        return FAIL(error, CB_ERR_CHECK, "%s holds a different graph as the instance '%s'",
                    store_path(store), instance->name);
    return CB_OK;
}

cb_status store_read_instance(Store *store, int64_t id, Pool *pool, InstanceRecord *instance,
                              cb_error *error) {
    Query query = query_open(store, "SELECT " FACT_COLUMNS ", key, name, superseded, family,"
                                    " params, settings, seed, graph, numbering, numbering_seed"
                                    " FROM instances WHERE id = ?");
    query_bind_int(&query, id);
    bool found = query_next(&query);
    *instance = (InstanceRecord){.id = id};
    if (found) {
        instance->facts = read_facts(&query);
        instance->key = query_int(&query, 5);
        instance->name = pool_string(pool, query_text(&query, 6));
        instance->superseded = query_int(&query, 7);
        instance->family = pool_string(pool, query_text(&query, 8));
        instance->params = pool_string(pool, query_text(&query, 9));
        instance->settings = pool_string(pool, query_text(&query, 10));
        instance->generated = !query_is_null(&query, 11) && instance->family &&
                              strcmp(instance->family, "command") != 0;
        instance->seed = (uint64_t)query_int(&query, 11);
        const char *packed = query_bytes(&query, 12, &instance->packed_size);
        instance->packed = packed ? pool_bytes(pool, packed, instance->packed_size) : NULL;
        instance->numbering = query_int(&query, 13);
        instance->numbering_seed = (uint64_t)query_int(&query, 14);
    }
    cb_status status = query_close(&query, error);
    if (status == CB_OK && !found)
        return FAIL(error, CB_ERR_INPUT, "%s is damaged: an instance is missing",
                    store_path(store));
    return status == CB_OK && pool->failed ? out_of_memory(error) : status;
}

cb_status instance_graph(const InstanceRecord *instance, cb_graph *graph, cb_error *error) {
    cb_status status = graph_unpack(instance->packed, instance->packed_size, graph, error);
    if (status == CB_OK && instance->numbering > 0)
        status = graph_renumber(graph, instance->numbering_seed, error);
    return status;
}
