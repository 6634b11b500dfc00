#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for sched_getaffinity */
#include "core/system/cores.h"

#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <sys/file.h>
#include <unistd.h>

#include "core/system/arena.h"
#include "core/util/resources.h"

static double quota_of_group(const char *folder, bool v2) {
    double quota = kernel_number_at(folder, v2 ? "cpu.max" : "cpu.cfs_quota_us", 0);
    double period = kernel_number_at(folder, v2 ? "cpu.max" : "cpu.cfs_period_us", v2 ? 1 : 0);
    return quota > 0 && period > 0 ? quota / period : INFINITY;
}

double cpu_quota(const char *process) {
    return cgroup_tightest(process, "cpu", quota_of_group);
}

static bool has_cpu(const CpuSet *set, int cpu) {
    return set->bits[cpu / 64] >> (cpu % 64) & 1;
}

static void add_cpu(CpuSet *set, int cpu) {
    set->bits[cpu / 64] |= UINT64_C(1) << (cpu % 64);
}

/* Empty on a machine with more CPUs than a set holds. */
static CpuSet allowed_cpus(void) {
    CpuSet set = {0};
    sched_getaffinity(0, sizeof set, (cpu_set_t *)&set);
    return set;
}

static int within_quota(int count) {
    double cores = count > 0 ? count : (double)sysconf(_SC_NPROCESSORS_ONLN);
    return (int)fmax(1, fmin(cores, floor(cpu_quota("/proc/self"))));
}

int usable_cores(void) {
    CpuSet allowed = allowed_cpus();
    return within_quota(CPU_COUNT_S(sizeof allowed, (cpu_set_t *)&allowed));
}

int physical_cores(void) {
    Cores cores;
    cores_find(&cores);
    return within_quota(cores.count);
}

void cores_find_in(Cores *cores, const char *root, CpuSet allowed) {
    *cores = (Cores){root, allowed};
    CpuSet seen = {0};
    for (int cpu = 0; cpu < MAX_CPUS; cpu++) {
        if (!has_cpu(&allowed, cpu))
            continue;
        char folder[PATH_MAX];
        snprintf(folder, sizeof folder, "%s/cpu%d/topology", root, cpu);
        double sibling = kernel_number_at(folder, "thread_siblings_list", 0);
        int first = sibling >= 0 && sibling < cpu ? (int)sibling : cpu;
        if (!has_cpu(&seen, first))
            cores->cores[cores->count++] = (struct Core){cpu, first, -1};
        add_cpu(&seen, first);
    }
}

void cores_find(Cores *cores) {
    cores_find_in(cores, "/sys/devices/system/cpu", allowed_cpus());
}

/* The lock is on the kernel's own folder for the core. So every user can take it, no file is left
 * behind, and it ends with its holder. */
static bool lock_core(const char *root, struct Core *core) {
    if (core->file < 0) {
        SCOPED(arena_free) Arena arena = {0};
        core->file =
            open(arena_printf(&arena, "%s/cpu%d", root, core->first), O_RDONLY | O_CLOEXEC);
    }
    return core->is_claimed = flock(core->file, LOCK_EX | LOCK_NB) == 0;
}

/* The search starts where this process runs: on its last core, or on one that the kernel found
 * idle, which also avoids the work of those whose locks cannot be seen, as in other containers. */
CpuSet cores_claim(Cores *cores, int count) {
    int here = sched_getcpu(), start = 0;
    while (start < cores->count && cores->cores[start].cpu != here)
        start++;
    start = start < cores->count ? start : getpid();
    CpuSet claimed = {0};
    for (int i = 0; i < cores->count && count > 0; i++) {
        struct Core *core = &cores->cores[(start + i) % cores->count];
        if (lock_core(cores->root, core)) {
            add_cpu(&claimed, core->cpu);
            count--;
        }
    }
    if (count == 0)
        return claimed;
    cores_release(cores);
    return cores->allowed;
}

void cores_release(Cores *cores) {
    for (struct Core *core = cores->cores; core < cores->cores + cores->count; core++)
        if (core->is_claimed)
            core->is_claimed = flock(core->file, LOCK_UN) != 0;
}

void pin_thread(pid_t thread, const CpuSet *cpus) {
    sched_setaffinity(thread, sizeof *cpus, (const cpu_set_t *)cpus);
}
