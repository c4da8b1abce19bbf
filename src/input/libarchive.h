/* libarchive, loaded when a file first needs it. It brings in libxml2, ICU and the C++ library, which would
 * double the memory and the time that every run takes to start. */
#pragma once

#include "input/layer.h"

#include <archive.h>
#include <archive_entry.h>

#define LIBARCHIVE_CALLS(CALL)                                                                               \
    CALL(archive_entry_filetype)                                                                             \
    CALL(archive_entry_hardlink)                                                                             \
    CALL(archive_entry_pathname)                                                                             \
    CALL(archive_errno)                                                                                      \
    CALL(archive_error_string)                                                                               \
    CALL(archive_filter_bytes)                                                                               \
    CALL(archive_filter_count)                                                                               \
    CALL(archive_format_name)                                                                                \
    CALL(archive_read_data)                                                                                  \
    CALL(archive_read_free)                                                                                  \
    CALL(archive_read_new)                                                                                   \
    CALL(archive_read_next_header)                                                                           \
    CALL(archive_read_open)                                                                                  \
    CALL(archive_read_set_options)                                                                           \
    CALL(archive_read_support_filter_compress)                                                               \
    CALL(archive_read_support_format_empty)                                                                  \
    CALL(archive_read_support_format_raw)                                                                    \
    CALL(archive_read_support_format_tar)                                                                    \
    CALL(archive_read_support_format_zip_streamable)

#define LIBARCHIVE_POINTER(name) __typeof__(name) *(name);

typedef struct {
    LIBARCHIVE_CALLS(LIBARCHIVE_POINTER)
} Libarchive;

/* For the layer that needs it. The library stays loaded, so there is nothing to close. */
Status libarchive_load(const Layer *layer, Libarchive *library);
