#include "common/figures.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

Figure grouped(int64_t number) {
    char digits[24];
    const int length = snprintf(digits, sizeof digits, "%" PRId64, number);
    Figure figure = {0};
    for (int i = 0, at = 0; i < length; i++) {
        if (i && digits[i - 1] != '-' && (length - i) % 3 == 0) figure.text[at++] = ',';
        figure.text[at++] = digits[i];
    }
    return figure;
}

Figure counted(int64_t number, const char *one, const char *many) {
    Figure figure;
    snprintf(figure.text, sizeof figure.text, "%.30s %s", grouped(number).text, number == 1 ? one : many);
    return figure;
}

Figure byte_size(int64_t bytes) {
    static const char *const UNITS[] = {"KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
    if (bytes < 1024) return counted(bytes, "byte", "bytes");
    double amount = (double)bytes / 1024;
    size_t unit = 0;
    while (amount >= 1024) {
        amount /= 1024;
        unit++;
    }
    Figure figure;
    snprintf(figure.text, sizeof figure.text, "%.1f %s", amount, UNITS[unit]);
    return figure;
}

Figure clock_time(double seconds) {
    const long whole = lround(fmin(seconds, 1e9)), hours = whole / 3600, minutes = whole / 60 % 60;
    Figure figure;
    if (hours)
        snprintf(figure.text, sizeof figure.text, "%ld:%02ld:%02ld", hours, minutes, whole % 60);
    else
        snprintf(figure.text, sizeof figure.text, "%ld:%02ld", minutes, whole % 60);
    return figure;
}

Printable printable(const char *text) {
    Printable shown;
    snprintf(shown.text, sizeof shown.text, "%s", text);
    for (char *at = shown.text; *at; at++)
        if ((unsigned char)*at < ' ' || *at == '\x7f') *at = '?';
    return shown;
}
