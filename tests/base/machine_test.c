#include "base/machine.h"
#include "support/command.h"

static void put(const char *path, const char *text) {
    RUN(0, "mkdir -p \"$(dirname '%s')\"", path);
    write_text(path, text);
}

static void require_limits(uint64_t memory, uint64_t cpus) {
    const GroupLimits limits = machine_group_limits(".");
    REQUIRE_EQUAL(limits.memory, memory);
    REQUIRE_EQUAL(limits.cpus, cpus);
}

TEST(cgroups, v2_takes_the_tightest_ancestor) {
    put("proc/self/mountinfo", "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
                               "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n");
    put("proc/self/cgroup", "0::/batch/job_7/task\n");
    put("sys/fs/cgroup/batch/job_7/task/memory.max", "max\n");
    put("sys/fs/cgroup/batch/job_7/task/cpu.max", "max 100000\n");
    put("sys/fs/cgroup/batch/job_8/memory.max", "1\n");
    require_limits(NO_LIMIT, NO_LIMIT);
    put("sys/fs/cgroup/batch/memory.max", "900000000\n");
    put("sys/fs/cgroup/batch/job_7/memory.max", "500000000\n");
    put("sys/fs/cgroup/batch/cpu.max", "250000 100000\n");
    require_limits(500000000, 3);
    put("sys/fs/cgroup/memory.high", "400000000\n");
    put("sys/fs/cgroup/batch/job_7/cpu.max", "5000 100000\n");
    require_limits(400000000, 1);
}

TEST(cgroups, v1_has_a_hierarchy_for_each_controller) {
    put("proc/self/mountinfo", "31 22 0:27 / /cg/memory rw - cgroup cgroup rw,memory\n"
                               "32 22 0:28 / /cg/cpuset rw - cgroup cgroup rw,cpuset\n"
                               "33 22 0:29 / /cg/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
                               "34 22 0:30 / /cg/unified rw - cgroup2 cgroup2 rw\n");
    put("proc/self/cgroup", "5:cpuset:/elsewhere\n4:memory:/slurm/a:b\n3:cpu,cpuacct:/c\n0::/\n");
    put("cg/memory/memory.limit_in_bytes", "9223372036854771712\n");
    put("cg/memory/slurm/a:b/memory.limit_in_bytes", "268435456\n");
    put("cg/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
    put("cg/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
    require_limits(268435456, NO_LIMIT);
    put("cg/cpu,cpuacct/c/cpu.cfs_quota_us", "200000\n");
    put("cg/cpu,cpuacct/c/cpu.cfs_period_us", "100000\n");
    require_limits(268435456, 2);
}

TEST(cgroups, a_container_sees_its_own_group_at_the_mount_point) {
    put("proc/self/mountinfo", "31 22 0:27 /docker/ab /cg ro - cgroup cgroup rw,memory\n");
    put("cg/memory.limit_in_bytes", "1000\n");
    put("proc/self/cgroup", "4:memory:/docker/ab\n");
    require_limits(1000, NO_LIMIT);
    put("proc/self/cgroup", "4:memory:/docker/abc\n");
    require_limits(NO_LIMIT, NO_LIMIT);
}

TEST(cgroups, paths_in_mountinfo_have_octal_escapes) {
    put("proc/self/mountinfo", "31 22 0:27 /pod\\134x2d1 /my\\040groups rw - cgroup2 cgroup2 rw\n");
    put("proc/self/cgroup", "0::/pod\\x2d1/task\n");
    put("my groups/task/memory.max", "7000\n");
    require_limits(7000, NO_LIMIT);
}

TEST(cgroups, missing_or_garbled_files_set_no_limit) {
    require_limits(NO_LIMIT, NO_LIMIT);
    put("proc/self/mountinfo", " - cgroup\n1 - cgroup2 x y\n30 22 0:26 / /cg rw - cgroup2 none rw\n");
    put("proc/self/cgroup", "nonsense\n0::/\n");
    put("cg/memory.max", "");
    put("cg/cpu.max", "100 0\n");
    require_limits(NO_LIMIT, NO_LIMIT);
}
