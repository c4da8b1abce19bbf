/* Numbers and names as people read them. Each is returned by value: printf("%s", grouped(n).text). */
#pragma once

#include <stdint.h>

typedef struct {
    char text[64];
} Figure;

typedef struct {
    char text[2048];
} Printable;

/* 1,234,567 */
Figure grouped(int64_t number);

/* The same for a number as the results spell it, such as -1234.5. */
Figure grouped_text(const char *number);

/* The same to 15 digits. */
Figure grouped_real(double number);

/* "1 vertex", "1,024 vertices" */
Figure counted(int64_t number, const char *one, const char *many);

/* 12.5 MiB */
Figure byte_size(int64_t bytes);

/* 2:05, or 1:02:05 */
Figure clock_time(double seconds);

/* Text from a user or a file, with a question mark for each control character. */
Printable printable(const char *text);
