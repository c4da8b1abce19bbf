#include "api/files.h"

#include "base/output.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_standard(const char *path) {
    return path && strcmp(path, "-") == 0;
}

static bool look_up(const char *path, int standard_fd, struct stat *file) {
    return (is_standard(path) ? fstat(standard_fd, file) : stat(path, file)) == 0;
}

static bool is_same_inode(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool overwrites(const char *output, const char *input) {
    struct stat written, read;
    return look_up(output, STDOUT_FILENO, &written) && S_ISREG(written.st_mode) &&
           look_up(input, STDIN_FILENO, &read) && is_same_inode(&written, &read);
}

/* Outputs that do not exist yet are the same if they have one name in one folder. */
static bool are_same_output(const char *a, const char *b) {
    struct stat first, second;
    if (is_standard(a) && is_standard(b)) return true;
    if (look_up(a, STDOUT_FILENO, &first) && look_up(b, STDOUT_FILENO, &second))
        return is_same_inode(&first, &second) && !S_ISCHR(first.st_mode);
    char target_a[PATH_MAX], target_b[PATH_MAX], folder[PATH_MAX];
    path_follow_links(a, target_a);
    path_follow_links(b, target_b);
    return strcmp(basename(target_a), basename(target_b)) == 0 &&
           stat(path_folder(target_a, folder), &first) == 0 &&
           stat(path_folder(target_b, folder), &second) == 0 && is_same_inode(&first, &second);
}

static bool is_an_input(const mis_job *job, const CallFiles *files, const char *output) {
    const ImportSettings settings = options_import_settings(&job->options, files->graph, NULL);
    bool found = files->graph && import_reads_file(&settings, output);
    for (size_t i = 0; i < files->sets.count; i++) found |= overwrites(output, files->sets.texts[i]);
    return found;
}

static Status check_outputs(mis_job *job, const CallFiles *files) {
    for (size_t i = 0; i < MAX_OUTPUTS; i++) {
        const char *output = files->outputs[i];
        if (!output) continue;
        if (is_an_input(job, files, output))
            return FAIL(&job->context, STATUS_USAGE,
                        "%s: this output is also an input, and would overwrite it", output);
        for (size_t j = 0; j < i; j++)
            if (files->outputs[j] && are_same_output(output, files->outputs[j]))
                return FAIL(&job->context, STATUS_USAGE, "%s: two outputs cannot share a file", output);
        TRY(output_probe(&job->context, output));
    }
    return STATUS_OK;
}

static Status check_inputs(mis_job *job, const CallFiles *files) {
    const Options *options = &job->options;
    size_t from_standard_input = (size_t)is_standard(files->graph) + is_standard(options->import.weights);
    for (size_t i = 0; i < files->sets.count; i++) {
        const char *path = files->sets.texts[i];
        from_standard_input += is_standard(path);
        if (is_standard(path) || eaccess(path, R_OK) == 0) continue;
        context_set_message(&job->context, errno, "%s: cannot open", path);
        return STATUS_BAD_INPUT;
    }
    if (from_standard_input > 1)
        return FAIL(&job->context, STATUS_USAGE, "only one input can be standard input");
    return STATUS_OK;
}

/* A folder that the user names is tried now, not an hour into the run. */
static Status choose_tmp_dir(mis_job *job, const char *output) {
    const char *named = job->options.tmp_dir, *inherited = getenv("TMPDIR");
    if (!named && output && !output_is_stream(output)) {
        char target[PATH_MAX];
        path_folder(path_follow_links(output, target), job->tmp_dir);
        return STATUS_OK;
    }
    snprintf(job->tmp_dir, sizeof job->tmp_dir, "%s",
             named                     ? named
             : inherited && *inherited ? inherited
                                       : "/tmp");
    if (!named) return STATUS_OK;
    Scratch trial;
    TRY(scratch_open(&job->context, &trial));
    scratch_close(&trial);
    return STATUS_OK;
}

Status files_prepare(mis_job *job, const CallFiles *files) {
    TRY(check_inputs(job, files));
    TRY(check_outputs(job, files));
    return choose_tmp_dir(job, files->outputs[0]);
}
