#include "reading/folder.h"

#include "base/file.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char *const NEVER_DATA[] = {".*",      "_*",       "*.crc",     "*$folder$",
                                         "success", "manifest", "thumbs.db", "desktop.ini"};

/* A user might have meant these, so a notice names them. */
static const char *const DOCUMENTS[] = {"readme*", "licen[cs]e*", "*.md", "*.md5", "*.sha256", "*.log"};

static bool is_named_like(const char *name, const char *const *patterns, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (fnmatch(patterns[i], name, FNM_CASEFOLD) == 0) return true;
    return false;
}

bool is_folder(const char *path) {
    struct stat file;
    return strcmp(path, "-") != 0 && stat(path, &file) == 0 && S_ISDIR(file.st_mode);
}

static Status add_entry(Context *context, const char *parent, const char *name, Folder *folder) {
    if (is_named_like(name, NEVER_DATA, COUNT_OF(NEVER_DATA))) return STATUS_OK;
    const size_t size = strlen(parent) + strlen(name) + 2;
    char *path = ARENA_ARRAY(&folder->arena, char, size);
    TRY(folder->arena.status);
    snprintf(path, size, "%s%s%s", parent, parent[strlen(parent) - 1] == '/' ? "" : "/", name);
    struct stat file;
    if (stat(path, &file) != 0) {
        context_set_message(context, errno, "%s: cannot open", path);
        return STATUS_BAD_INPUT;
    }
    if (!S_ISREG(file.st_mode))
        return FAIL(context, STATUS_BAD_INPUT, "%s: not a plain file; the parts must all lie directly in %s",
                    path, parent);
    if (is_named_like(name, DOCUMENTS, COUNT_OF(DOCUMENTS))) {
        monitor_notice(context->monitor, "%s: skipped, because its name is not that of data", path);
        return STATUS_OK;
    }
    if (!file.st_size) return STATUS_OK;
    if (folder->count == MAX_PARTS)
        return FAIL(context, STATUS_BAD_INPUT, "%s: more than the limit of %d files", parent, MAX_PARTS);
    if (!(folder->count & (folder->count - 1)))
        folder->paths =
            arena_resize(&folder->arena, folder->paths, MAX(2 * folder->count, 1), sizeof(char *));
    TRY(folder->arena.status);
    folder->paths[folder->count++] = path;
    return STATUS_OK;
}

static Status add_entries(Context *context, const char *path, DIR *entries, Folder *folder) {
    for (;;) {
        errno = 0;
        const struct dirent *entry = readdir(entries);
        if (!entry) return errno ? FAIL_SYSTEM(context, errno, "%s: cannot read", path) : STATUS_OK;
        TRY(add_entry(context, path, entry->d_name, folder));
    }
}

static int compare_paths(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

Status folder_list(Context *context, const char *path, Folder *folder) {
    *folder = (Folder){.arena = arena_open(context)};
    DIR *entries = opendir(path);
    if (!entries) {
        const int error = errno;
        context_set_message(context, error, "%s: cannot open", path);
        return error == EACCES ? STATUS_BAD_INPUT : STATUS_RESOURCE;
    }
    const Status status = add_entries(context, path, entries, folder);
    closedir(entries);
    TRY(status);
    if (!folder->count) return FAIL(context, STATUS_BAD_INPUT, "%s: a folder with no data files", path);
    qsort(folder->paths, folder->count, sizeof *folder->paths, compare_paths);
    return STATUS_OK;
}

bool folder_would_hold(const char *folder, const char *path) {
    char target[PATH_MAX], parent[PATH_MAX];
    struct stat wanted, found;
    path = path_follow_links(path, target);
    const char *slash = strrchr(path, '/');
    return !is_named_like(slash ? slash + 1 : path, NEVER_DATA, COUNT_OF(NEVER_DATA)) &&
           stat(folder, &wanted) == 0 && stat(path_folder(path, parent), &found) == 0 &&
           wanted.st_dev == found.st_dev && wanted.st_ino == found.st_ino;
}
