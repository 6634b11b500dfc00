#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for strsep */
#include "core/util/resources.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

typedef struct {
    const char *process, *controller;
    GroupLimit limit;
} GroupQuery;

static FILE *open_in(const char *folder, const char *name) {
    char path[PATH_MAX];
    return snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX ? fopen(path, "re") : NULL;
}

/* Counts words from the one that equals `key`, or from the first if that is NULL. */
static double read_number(const char *folder, const char *name, const char *key, int index) {
    FILE *file = open_in(folder, name);
    if (!file)
        return NAN;
    char word[64], *end = word;
    double number = 0;
    while (index >= 0 && fscanf(file, "%63s", word) == 1) {
        key = key && strcmp(word, key) != 0 ? key : NULL;
        if (!key && index-- == 0)
            number = (double)strtoll(word, &end, 10);
    }
    fclose(file);
    return end > word ? number : NAN;
}

double kernel_number_at(const char *folder, const char *name, int index) {
    return read_number(folder, name, NULL, index);
}

double kernel_number_after(const char *folder, const char *name, const char *key) {
    return read_number(folder, name, key, 1);
}

/* Whether a list such as "rw,cpu,cpuacct" has the item. It cuts the list up. */
static bool lists(char *list, const char *item) {
    while (list)
        if (strcmp(strsep(&list, ",\n"), item) == 0)
            return true;
    return false;
}

/* mountinfo writes a space or a backslash in a path as \ and three octal digits. */
static char *unescape(char *path) {
    char *out = path;
    for (const char *in = path; *in; in++) {
        bool escaped = *in == '\\' && strspn(in + 1, "01234567") >= 3;
        *out++ = (char)(escaped ? strtol((char[]){in[1], in[2], in[3], '\0'}, NULL, 8) : *in);
        in += escaped ? 3 : 0;
    }
    *out = '\0';
    return path;
}

/* The tightest limit on `group` that one line of mountinfo shows. The line reads
 * "ID PARENT DEVICE ROOT MOUNT_POINT ... - TYPE SOURCE OPTIONS", and the mount holds only the
 * groups under ROOT, which in a container is often the container's own group. */
static double limit_in_mount(const GroupQuery *query, char *line, const char *group, bool v2) {
    const char *type = v2 ? " - cgroup2 " : " - cgroup ";
    if (!strstr(line, type) || (!v2 && !lists(strrchr(line, ' ') + 1, query->controller)))
        return INFINITY;
    char *root = NULL;
    for (int field = 0; field < 4; field++)
        root = strsep(&line, " ");
    if (!line)
        return INFINITY;
    const char *mount_point = unescape(strsep(&line, " "));
    size_t hidden = strcmp(unescape(root), "/") == 0 ? 0 : strlen(root);
    char folder[PATH_MAX];
    if (strncmp(group, root, hidden) != 0 || (group[hidden] && group[hidden] != '/') ||
        snprintf(folder, sizeof folder, "%s%s", mount_point, group + hidden) >= PATH_MAX)
        return INFINITY;
    double least = query->limit(folder, v2);
    for (char *slash; (slash = strrchr(folder + strlen(mount_point), '/'));) {
        *slash = '\0';
        least = fmin(least, query->limit(folder, v2));
    }
    return least;
}

static double limit_in_hierarchy(const GroupQuery *query, const char *group, bool v2) {
    FILE *mounts = open_in(query->process, "mountinfo");
    if (!mounts)
        return INFINITY;
    double least = INFINITY;
    char *line = NULL;
    for (size_t size = 0; getline(&line, &size, mounts) > 0;)
        least = fmin(least, limit_in_mount(query, line, group, v2));
    free(line);
    fclose(mounts);
    return least;
}

/* Each line of the file `cgroup` reads "ID:CONTROLLERS:GROUP"; v2 lists no controllers. */
double cgroup_tightest(const char *process, const char *controller, GroupLimit limit) {
    GroupQuery query = {process, controller, limit};
    FILE *groups = open_in(process, "cgroup");
    if (!groups)
        return INFINITY;
    double least = INFINITY;
    char *line = NULL;
    for (size_t size = 0; getline(&line, &size, groups) > 0;) {
        char *rest = line;
        strsep(&rest, ":");
        char *controllers = strsep(&rest, ":");
        bool v2 = rest && !*controllers;
        if (rest && (v2 || lists(controllers, controller)))
            least = fmin(least, limit_in_hierarchy(&query, strsep(&rest, "\n"), v2));
    }
    free(line);
    fclose(groups);
    return least;
}

/* The fields of /proc/PID/statm. */
enum { ADDRESS_SPACE = 0, RESIDENT = 1, DATA = 5 };

static double bytes_in_use(const char *process, int field) {
    return fmax(0, kernel_number_at(process, "statm", field)) * (double)sysconf(_SC_PAGESIZE);
}

double resident_memory(void) {
    return bytes_in_use("/proc/self", RESIDENT);
}

static double room_in_group(const char *folder, bool v2) {
    double limit = kernel_number_at(folder, v2 ? "memory.max" : "memory.limit_in_bytes", 0);
    if (isnan(limit))
        return INFINITY;
    double used = kernel_number_at(folder, v2 ? "memory.current" : "memory.usage_in_bytes", 0);
    double cached =
        kernel_number_after(folder, "memory.stat", v2 ? "active_file" : "total_active_file") +
        kernel_number_after(folder, "memory.stat", v2 ? "inactive_file" : "total_inactive_file");
    return limit - fmax(0, used - fmax(0, cached));
}

static double room_under_ulimit(int resource, const char *process, int field) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return (double)limit.rlim_cur - bytes_in_use(process, field);
}

double free_memory(const char *proc) {
    char process[PATH_MAX];
    snprintf(process, sizeof process, "%s/self", proc);
    double room = cgroup_tightest(process, "memory", room_in_group);
    room = fmin(room, 1024 * kernel_number_after(proc, "meminfo", "MemAvailable:"));
    room = fmin(room, room_under_ulimit(RLIMIT_AS, process, ADDRESS_SPACE));
    return fmax(0, fmin(room, room_under_ulimit(RLIMIT_DATA, process, DATA)));
}
