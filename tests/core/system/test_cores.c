/* CPU quotas and free memory, read from made-up copies of /proc/self and of the control groups'
 * mounts. */
#include <math.h>

#include "core/system/cores.h"
#include "core/system/scratch.h"
#include "core/util/output.h"
#include "core/util/resources.h"
#include "tests/support/check.h"

static Text root;

/* Writes a file under the root. In its content, @ stands for the root. */
static void put(const char *folder, const char *name, const char *content) {
    cb_error error = {0};
    Text path = {0}, text = {0};
    text_printf(&path, "%s/%s", root.data, folder);
    assert_ok(make_directories(path.data, &error), &error);
    text_printf(&path, "/%s", name);
    for (; *content; content++)
        text_append_bytes(&text, *content == '@' ? root.data : content,
                          *content == '@' ? root.length : 1);
    assert_ok(output_write_text(path.data, &text, &error), &error);
    text_free(&path);
    text_free(&text);
}

TEST(the_tightest_ancestor_counts_in_v2) {
    put(".", "cgroup", "0::/a/b/c\n");
    put(".", "mountinfo",
        "1 0 0:1 / / rw - ext4 a rw\n2 1 0:2 / @/v2 rw shared:4 - cgroup2 b rw\n");
    put("v2/a/b/c", "cpu.max", "max 100000\n");
    assert_true(isinf(cpu_quota(root.data)));
    put("v2/a/b", "cpu.max", "400000 100000\n");
    put("v2/a", "cpu.max", "125000 50000\n");
    put(".", "cpu.max", "1 100000\n"); /* above the mount */
    assert_true(cpu_quota(root.data) == 2.5);
}

TEST(a_container_sees_only_its_own_part_of_v1) {
    put(".", "cgroup", "5:cpuset:/box/other\n4:cpuacct,cpu:/box/job\n0::/\n");
    put(".", "mountinfo",
        "2 1 0:2 /box @/set rw - cgroup cgroup rw,cpuset\n"
        "3 1 0:3 /bo @/near rw - cgroup cgroup rw,cpu\n"
        "4 1 0:3 /box @/v\\0401 rw - cgroup cgroup rw,cpuacct,cpu\n");
    static const char *const quotas[][2] = {
        {"v 1", "300000"}, {"v 1/job", "-1"}, {"v 1/other", "1"}, {"set", "1"}, {"near", "1"}};
    for (size_t i = 0; i < sizeof quotas / sizeof *quotas; i++) {
        put(quotas[i][0], "cpu.cfs_quota_us", quotas[i][1]);
        put(quotas[i][0], "cpu.cfs_period_us", "100000\n");
    }
    assert_true(cpu_quota(root.data) == 3);
}

TEST(missing_or_broken_files_mean_no_quota) {
    assert_true(isinf(cpu_quota("/nonexistent")));
    put(".", "cgroup", "nonsense\n1:cpu\n0::/\n");
    put(".", "mountinfo", "\n - cgroup2 \n");
    assert_true(isinf(cpu_quota(root.data)));
}

TEST(free_memory_is_the_least_room_with_file_caches_counted_as_free) {
    put(".", "meminfo", "MemTotal: 9000 kB\nMemFree: 1 kB\nMemAvailable:   8000 kB\n");
    assert_true(free_memory(root.data) == 8192000);
    put("self", "cgroup", "3:memory:/job\n0::/a/b\n");
    put("self", "mountinfo",
        "2 1 0:2 / @/m2 rw - cgroup2 b rw\n3 1 0:3 / @/m1 rw - cgroup c rw,memory\n");
    put("m2/a/b", "memory.max", "max\n");
    put("m2/a", "memory.max", "7000\n");
    put("m2/a", "memory.current", "6000\n");
    assert_true(free_memory(root.data) == 1000);
    put("m2/a", "memory.stat", "anon 5500\ninactive_file 300\nactive_file 200\n");
    assert_true(free_memory(root.data) == 1500);
    put("m1/job", "memory.limit_in_bytes", "900\n");
    put("m1/job", "memory.usage_in_bytes", "800\n");
    put("m1/job", "memory.stat", "active_file 1\ntotal_inactive_file 20\ntotal_active_file 3\n");
    assert_true(free_memory(root.data) == 123);
}

/* Three cores with two hardware threads each, of which CPU 0 is not allowed. */
static void find_three_cores(Cores *cores) {
    static const char *const siblings[] = {"0,3\n", "1-2\n", "1-2\n", "0,3\n", "4-5\n", "4-5\n"};
    for (int cpu = 0; cpu < 6; cpu++) {
        char folder[32];
        snprintf(folder, sizeof folder, "cpu%d/topology", cpu);
        put(folder, "thread_siblings_list", siblings[cpu]);
    }
    cores_find_in(cores, root.data, (CpuSet){{0x3e}});
}

TEST(claims_get_whole_cores_and_never_the_same) {
    static Cores first, second;
    find_three_cores(&first);
    find_three_cores(&second);
    assert_int_equal(first.count, 3);
    uint64_t two = cores_claim(&first, 2).bits[0];
    assert_int_equal(__builtin_popcountll(two), 2);
    assert_int_equal(cores_claim(&second, 2).bits[0], 0x3e); /* too few are left */
    assert_int_equal(cores_claim(&second, 1).bits[0] ^ two, 1 << 1 | 1 << 3 | 1 << 4);
    cores_release(&first);
    assert_int_equal(cores_claim(&first, 2).bits[0], two);
    cores_release(&first);
    cores_release(&second);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tightest_ancestor_counts_in_v2),
        cmocka_unit_test(a_container_sees_only_its_own_part_of_v1),
        cmocka_unit_test(claims_get_whole_cores_and_never_the_same),
        cmocka_unit_test(missing_or_broken_files_mean_no_quota),
        cmocka_unit_test(free_memory_is_the_least_room_with_file_caches_counted_as_free),
    };
    if (scratch_folder(&root, NULL) != CB_OK)
        return EXIT_FAILURE;
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    scratch_remove(&root);
    return failures;
}
