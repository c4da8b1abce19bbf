#include "api/files.h"

#include "api/sets.h"
#include "base/output.h"
#include "sets/set_file.h"

#include <errno.h>
#include <fcntl.h>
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
    for (size_t i = 0; i < COUNT_OF(files->lists); i++)
        found |= files->lists[i] && overwrites(output, files->lists[i]);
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

static Status check_readable(mis_job *job, const char *path, size_t *from_standard_input) {
    *from_standard_input += is_standard(path);
    if (!path || is_standard(path) || eaccess(path, R_OK) == 0) return STATUS_OK;
    context_set_message(&job->context, errno, "%s: cannot open", path);
    return STATUS_BAD_INPUT;
}

static Status check_inputs(mis_job *job, const CallFiles *files) {
    const ImportSettings *import = &job->options.import;
    size_t from_standard_input =
        (size_t)is_standard(files->graph) + is_standard(import->weights) + is_standard(import->vertices);
    for (size_t i = 0; i < files->sets.count; i++)
        TRY(check_readable(job, files->sets.texts[i], &from_standard_input));
    for (size_t i = 0; i < COUNT_OF(files->lists); i++)
        TRY(check_readable(job, files->lists[i], &from_standard_input));
    if (from_standard_input > 1)
        return FAIL(&job->context, STATUS_USAGE, "only one input can be standard input");
    return STATUS_OK;
}

static const char *system_tmp_dir(void) {
    const char *inherited = getenv("TMPDIR");
    return inherited && *inherited ? inherited : "/tmp";
}

static void choose_tmp_dir(mis_job *job, const char *output) {
    const char *named = job->options.tmp_dir;
    char target[PATH_MAX];
    if (!named && output && !output_is_stream(output) &&
        eaccess(path_folder(path_follow_links(output, target), job->tmp_dir), W_OK) == 0)
        return;
    snprintf(job->tmp_dir, sizeof job->tmp_dir, "%s", named ? named : system_tmp_dir());
}

/* A folder that the user names is tried now, not an hour into the run. */
static Status check_tmp_dir(mis_job *job) {
    if (!job->options.tmp_dir) return STATUS_OK;
    Scratch trial;
    TRY(scratch_open(&job->context, &trial));
    scratch_close(&trial);
    return STATUS_OK;
}

Status files_prepare(mis_job *job, const CallFiles *files) {
    choose_tmp_dir(job, files->outputs[0]);
    TRY(check_inputs(job, files));
    TRY(check_outputs(job, files));
    return check_tmp_dir(job);
}

/* A set that has been flipped for PACE's format is flipped back for any other. */
static Status write_set(Context *context, const mis_job *job, const char *path, SetFormat format) {
    Output output;
    TRY(output_open(context, path, &output));
    const bool flips = format != SET_PACE && sets_need_flipping(&job->options);
    return output_finish(&output, set_write(context, &job->store, job->set, format, flips, &output));
}

static bool rescue_into(Context *context, const mis_job *job, const char *folder, SetFormat format,
                        char path[PATH_MAX]) {
    static const char SUFFIX[] = ".set";
    if (snprintf(path, PATH_MAX, "%s/misolve-rescued-XXXXXX%s", folder, SUFFIX) >= PATH_MAX) return false;
    const int reserved = mkostemps(path, sizeof SUFFIX - 1, O_CLOEXEC);
    if (reserved < 0) return false;
    close(reserved);
    if (write_set(context, job, path, format) == STATUS_OK) return true;
    unlink(path);
    return false;
}

static bool rescue(Context *context, const mis_job *job, SetFormat format, char path[PATH_MAX]) {
    const char *const folders[] = {job->tmp_dir, system_tmp_dir(), ".", "/var/tmp"};
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        if (rescue_into(context, job, folders[i], format, path)) return true;
    return false;
}

Status files_write_final_set(Context *context, mis_job *job) {
    const SetFormat format = (SetFormat)job->options.set_format;
    const Status status = write_set(context, job, job->options.output, format);
    if (status == STATUS_OK) return status;
    char path[PATH_MAX], cause[MESSAGE_CAPACITY];
    const bool keeps_format = rescue(context, job, format, path);
    if (!keeps_format && (format == SET_BITS || !rescue(context, job, SET_BITS, path))) return status;
    results_add_text(&job->results, "rescued_to", path);
    snprintf(cause, sizeof cause, "%s", context->message);
    context_recover(context);
    return FAIL(context, status, "%s; the set is kept in %s%s", cause, path,
                keeps_format ? "" : ", for lack of room as --set-format bits");
}
