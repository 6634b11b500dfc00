/* The choice of format. A flag decides, then a signature or a known header, then a telling
 * extension. Any other file has to meet one grammar throughout. A refusal suggests only flags with
 * which the file was read. */
#include <inttypes.h>
#include <string.h>

#include "core/io/formats/formats.h"
#include "core/util/intern.h"

#define COMMON_OPTIONS "format encoding weights_file weight_decimals date_order decimal"

enum { MOST_TRIES = 24, MOST_SUGGESTIONS = 4, FLAGS_SIZE = 512 };

/* Formats that are not read */

#define WITH_NETWORKX(reader) "convert it with networkx: write_graphml(" reader ", 'g.graphml')"
#define WITH_IGRAPH(reader)                                                                        \
    "convert it with igraph: Graph." reader "(FILE).write_graphml('g.graphml')"
#define AS_GRAPHML "export the graph as GraphML or as an edge list"

/* clang-format off */
static const struct {
    const char *name;
    const char *starts; /* first bytes, divided by "|"; a space stands for any spaces or none */
    const char *extensions, *advice;
} FOREIGN[] = {
    {"xz data", "\3757zXZ", "", "pipe it through xzcat"},
    {"zstd data", "\x28\xb5\x2f\xfd", "", "pipe it through zstdcat"},
    {"bzip2 data", "BZh91AY&SY", "bz2", "pipe it through bzcat"},
    {"a zip archive or a workbook", "PK\3\4|\xd0\xcf\x11\xe0", "", "unpack it, or save the sheet as CSV"},
    {"JSON or a Python literal", "{ \"|{ '|[ {|[ [|[ (|{ 0 :|{ 1 :", "json",
     "load it into networkx, and save it with write_graphml"},
    {"DOT", "graph {|graph G {|digraph {|digraph G {|strict graph|strict digraph|/* Created by igraph",
     "dot gv", WITH_NETWORKX("nx_pydot.read_dot(FILE)")},
    {"GML", "graph [|Creator \"", "gml", WITH_NETWORKX("read_gml(FILE, label='id')")},
    {"Pajek", "*Vertices|*Network", "paj", WITH_IGRAPH("Read_Pajek")},
    {"LEDA", "LEDA.GRAPH", "gw leda", WITH_NETWORKX("read_leda(FILE)")},
    {"GEXF", "<gexf", "gexf", WITH_NETWORKX("read_gexf(FILE)")},
    {"LGL", "", "lgl", WITH_IGRAPH("Read_Lgl")},
    {"UCINET DL", "dl n =", "dl", WITH_IGRAPH("Read_DL")},
    {"Trivial Graph Format", "", "tgf",
     "keep only the ids above the '#': awk '/^#/ {e = 1; next} {print $1, e ? $2 : \"\"}'"},
    {"a bipartite KONECT graph, whose sides are numbered apart", "% bip unweighted|% bip pos|"
     "% bip weighted|% bip signed|% bip multi|% bip dynamic|% bip \n", "bip",
     "name the sides: awk '!/^%/ {print \"L\" $1, \"R\" $2}'"},
    {"the output of nauty's listg", "Graph 1, order", "dre", "give the graph6 itself, or convert with nauty's dretog"},
    {"GDF", "nodedef>", "gdf", AS_GRAPHML},
    {"Tulip", "(tlp", "tlp", AS_GRAPHML},
    {"SIF", "", "sif", "list its edges: awk 'NF == 1; {for (i = 3; i <= NF; i++) print $1, $i}'"},
    {"SteinLib", "33D32945|SECTION Graph", "stp",
     "make it DIMACS: awk '$1 == \"Nodes\" {print \"p edge\", $2} $1 == \"E\" {print \"e\", $2, $3}'"},
    {"TSPLIB", "", "tsp hcp", "keep only the rows of its EDGE_DATA_SECTION"},
    {"Scotch", "", "grf", "convert it to Chaco with Scotch's gcv"},
    {"an hMETIS hypergraph", "", "hgr", "write each pair within a hyperedge as an edge"},
    {"iCalendar", "BEGIN:VCALENDAR|BEGIN:VEVENT", "ics ical",
     "export the calendar as CSV, with a start and an end for each event"},
    {"GFF or GTF", "##gff-version", "gff gff3 gtf",
     "make it BED, named .bed: awk -F '\\t' -v OFS='\\t' '!/^#/ {print $1, $4 - 1, $5}'"},
    {"VCF", "##fileformat=VCF", "vcf", "make it BED with BEDOPS's vcf2bed"},
    {"SAM", "@HD VN:|@SQ SN:", "sam", "make it BED with BEDOPS's sam2bed"},
};
/* clang-format on */

/* Compares up to the next "|" of the pattern. */
static bool matches(const char *text, const char *pattern) {
    for (; *pattern && *pattern != '|'; pattern++)
        if (*pattern == ' ')
            text += strspn(text, pattern[1] == '\n' ? " \t" : " \t\n");
        else if (lower_case(*text++) != lower_case(*pattern))
            return false;
    return true;
}

/* The extension of the two formats that their rows give away, or "". GFF has positions in the
 * fourth and fifth of its fields, and then a strand. LGL has "# VERTEX" above each list. */
static const char *foreign_rows(const Input *input) {
    SCOPED(head_free) Head fields = head_rows(input, '\t'), lists = head_rows(input, ' ');
    const Row *row = &fields.row;
    if (head_next(&fields, "#") && row->count >= 8 && !is_number(row->cells[2]) &&
        is_number(row->cells[3]) && is_number(row->cells[4]) && word_in(row->cells[6], "+ - . ?"))
        return "gff";
    int heads = 0;
    for (row = &lists.row;
         lists.line < SAMPLED_ROWS && (heads || !lists.line) && head_next(&lists, "");)
        heads += row->count == 2 && word_in(row->cells[0], "#") && is_number(row->cells[1]);
    return heads > 1 ? "lgl" : "";
}

static cb_status refuse_foreign(Input *input, bool by_start) {
    const char *start = head_start(input), *rows = by_start ? "" : foreign_rows(input);
    size_t count = 0;
    if (!*start)
        TRY(source_bytes(&input->source, 1, &start, &count, input->error));
    if (starts_with(start, "<?xml") && strchr(start + 1, '<'))
        start = strchr(start + 1, '<');
    for (size_t i = 0; i < COUNT_OF(FOREIGN); i++) {
        bool found = !by_start && (has_extension(input->source.name, FOREIGN[i].extensions) ||
                                   word_in(rows, FOREIGN[i].extensions));
        for (const char *at = FOREIGN[i].starts; by_start && *at; at += *at == '|') {
            found |= matches(start, at);
            at += strcspn(at, "|");
        }
        if (found)
            return REJECT(input, "expected a format that chordbench reads, found %s; %s",
                          FOREIGN[i].name, FOREIGN[i].advice);
    }
    return CB_OK;
}

/* Choosing */

static bool has_any(const Input *input, const char *options) {
    for (size_t i = 0; cb_read_params[i]; i++)
        if (word_in(cb_read_params[i]->name, options) &&
            input_option(input, cb_read_params[i]->name))
            return true;
    return false;
}

static const Format *format_by_flag(const Input *input, const Format *asked) {
    if (asked && asked->read)
        return asked;
    if (has_any(input, "source_column target_column"))
        return &FORMAT_EDGE_LIST;
    return has_any(input, "start_column end_column duration_column") ? &FORMAT_INTERVALS : NULL;
}

/* NULL if nothing names the format. CSV and TSV say nothing of what their cells hold. */
static cb_status find_format(Input *input, const Format **format, bool *by_extension) {
    const char *option = input_option(input, "format");
    const Format *asked = option ? format_named(option, NULL) : NULL;
    const Format *named = asked ? NULL : format_of_path(input->source.name), *shown = NULL;
    input->evidence = asked && asked->read ? BY_FLAG : BY_NAME;
    if ((*format = format_by_flag(input, asked)))
        return CB_OK;
    TRY(refuse_foreign(input, true));
    for (size_t i = 0; (shown = format_at(i)); i++)
        if (shown->has_signature && (!asked || shown->options) && shown->has_signature(input))
            break;
    if (asked && shown == &FORMAT_EDGE_LIST)
        input->evidence = BY_FLAG;
    if (!shown && has_any(input, "header comments"))
        shown = &FORMAT_EDGE_LIST;
    *by_extension = !shown && named && named->read;
    bool dialect = shown && named && named->read == shown->read && !named->has_signature;
    *format = *by_extension || dialect ? named : shown;
    return *format ? CB_OK : refuse_foreign(input, false);
}

/* A flag is obeyed or refused. One that is off, or says "none", asks for nothing. */
static cb_status check_options(Input *input, const Format *format) {
    for (size_t i = 0; cb_read_params[i]; i++) {
        const char *name = cb_read_params[i]->name, *text = input_option(input, name);
        bool asks = text ? !word_in(text, "none") : cb_params_flag(&input->options, name);
        if (asks && !word_in(name, COMMON_OPTIONS) &&
            !(format->options && word_in(name, format->options)))
            return ASK(input, format == &FORMAT_EDGE_LIST ? "--format intervals" : "",
                       "the option %s has no meaning for %s", name, format->title);
    }
    return CB_OK;
}

static cb_status read_as(Input *input, const Format *format, cb_graph *graph) {
    summary_free(&input->summary);
    input->clues = (Clues){0};
    TRY(check_options(input, format));
    input->summary.format = format->name;
    cb_status status = format->read(input, graph);
    if (status != CB_OK)
        cb_graph_free(graph);
    return status;
}

static bool is_misfit(const Input *input, cb_status status) {
    return status == CB_ERR_INPUT && !input->source.broken;
}

static bool is_same_graph(const cb_graph *a, const cb_graph *b) {
    return a->n == b->n && a->m == b->m &&
           memcmp(a->first, b->first, ((size_t)a->n + 1) * sizeof *a->first) == 0 &&
           (a->m == 0 || !memcmp(a->neighbors, b->neighbors, 2 * (size_t)a->m * sizeof(int32_t)));
}

/* If nothing fits, the edge list gives the cause. METIS with edges cannot fit by chance. */
static cb_status read_by_grammar(Input *input, cb_graph *graph) {
    static const Format *const grammars[] = {&FORMAT_CHACO, &FORMAT_METIS, &FORMAT_MATRIX,
                                             &FORMAT_ADJACENCY_LIST, &FORMAT_EDGE_LIST};
    SCOPED(summary_free) ReadSummary fitting = {0};
    input->evidence = BY_GRAMMAR;
    for (size_t i = 0; i < COUNT_OF(grammars); i++) {
        SCOPED(cb_graph_free) cb_graph other = {0};
        text_clear(&input->proposals);
        TRY(source_rewind(&input->source, input->error));
        cb_status status = read_as(input, grammars[i], &other);
        if (is_misfit(input, status))
            continue;
        TRY(status);
        if (fitting.format && !is_same_graph(graph, &other)) {
            input_propose(input, "--format %s | --format %s", fitting.format, grammars[i]->name);
            input->source.line = 0;
            return REJECT(input, "the file fits two formats");
        }
        cb_graph_free(graph);
        summary_free(&fitting);
        *graph = other;
        fitting = input->summary;
        other = (cb_graph){0};
        input->summary = (ReadSummary){0};
        if (graph->m > 0 && (grammars[i] == &FORMAT_CHACO || grammars[i] == &FORMAT_METIS))
            break;
    }
    if (!fitting.format)
        return CB_ERR_INPUT;
    summary_free(&input->summary);
    input->summary = fitting;
    fitting = (ReadSummary){0};
    return CB_OK;
}

static cb_status read_first(Input *input, cb_graph *graph) {
    const Format *format = NULL;
    bool by_extension = false;
    if (input->checking)
        TRY(source_rewind(&input->source, input->error));
    TRY(find_format(input, &format, &by_extension));
    if (!format)
        return read_by_grammar(input, graph);
    /* Only tables are worth the memory that reading a pipe again takes. */
    input->source.holding &= input->checking || format == &FORMAT_EDGE_LIST ||
                             format == &FORMAT_INTERVALS || format == &FORMAT_ADJACENCY_LIST;
    cb_status status = read_as(input, format, graph);
    if (!is_misfit(input, status) || !by_extension || input->checking || !input->source.seekable)
        return status;
    cb_error cause = *input->error;
    SCOPED(text_free) Text proposals = input->proposals;
    input->proposals = (Text){0};
    if (read_by_grammar(input, graph) == CB_OK)
        input_propose(input, "--format %s", input->summary.format);
    text_append(&input->proposals, text_string(&proposals));
    *input->error = cause;
    return status;
}

/* Suggesting */

/* Sets flags such as "--closed --day-column Exam date". The options then point into `flags`, and
 * `shown` spells them for a shell. Of two flags with one name, the second replaces the first. */
static bool set_flags(char *flags, cb_params *options, Text *shown) {
    for (char *name = flags + strlen("--"), *next; name;
         name = next ? next + strlen(" --") : NULL) {
        char *value = name + strcspn(name, " "), twin[KEY_SIZE];
        snprintf(twin, sizeof twin, " --%.*s ", (int)(value - name), name);
        bool replaced = strstr(name, twin) != NULL;
        if ((next = strstr(name, " --")))
            *next = '\0';
        if (*value)
            *value++ = '\0';
        const char *quote = strpbrk(value, " |") ? "'" : "";
        if (!replaced)
            text_printf(shown, " --%s%s%s%s%s", name, *value ? " " : "", quote, value, quote);
        if (cb_params_set(options, name, *value ? value : "on", NULL) != CB_OK)
            return false;
    }
    return !shown->failed;
}

static void queue_proposals(Input *input, const char *earlier, Interner *queue) {
    for (const char *at = text_string(&input->proposals), *end; (end = strstr(at, " | "));
         at = end + strlen(" | ")) {
        char flags[FLAGS_SIZE];
        snprintf(flags, sizeof flags, "%s%s%.*s", earlier, *earlier ? " " : "", (int)(end - at),
                 at);
        if (end > at)
            interner_add(queue, flags);
    }
    text_clear(&input->proposals);
}

/* Reads the file with each proposal, and with those that these readings make in turn. */
static void suggest(Input *input) {
    SCOPED(interner_free) Interner queue = {0}, sizes = {0};
    cb_error message = *input->error;
    cb_params given = input->options;
    input->checking = true;
    queue_proposals(input, "", &queue);
    for (int32_t i = 0; i < queue.count && i < MOST_TRIES && sizes.count < MOST_SUGGESTIONS; i++) {
        SCOPED(text_free) Text shown = {0};
        SCOPED(cb_graph_free) cb_graph graph = {0};
        char flags[FLAGS_SIZE], size[2 * KEY_SIZE];
        snprintf(flags, sizeof flags, "%s", interner_at(&queue, i));
        if (set_flags(flags, &input->options, &shown) && read_first(input, &graph) == CB_OK &&
            graph.n > 0) {
            size_t used = strlen(message.message), room = sizeof message.message - used;
            snprintf(size, sizeof size, "%s with n = %d and m = %" PRId64,
                     format_named(input->summary.format, NULL)->title, graph.n, graph.m);
            bool again = strstr(shown.data + 1, " --") && interner_find(&sizes, size) >= 0;
            if (!again && shown.length + sizeof size < room)
                snprintf(message.message + used, room, "%s %s (%s)",
                         sizes.count ? ", or" : "; it may be", size, shown.data + 1);
            interner_add(&sizes, size);
        }
        input->options = given;
        snprintf(flags, sizeof flags, "%s", interner_at(&queue, i));
        queue_proposals(input, flags, &queue);
    }
    make_printable(message.message);
    *input->error = message;
}

cb_status choose_and_read(Input *input, cb_graph *graph) {
    const char *bytes = NULL;
    size_t count = 0;
    TRY(source_bytes(&input->source, 1, &bytes, &count, input->error));
    if (!*head_start(input) && strlen(bytes) == count && count < SAMPLED_ROWS)
        return REJECT(input, "expected a graph, found an empty file");
    cb_status status = read_first(input, graph);
    if (is_misfit(input, status) && (input->source.seekable || input->source.holding))
        suggest(input);
    return status;
}
