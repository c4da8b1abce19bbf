#include "common/figures.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

Figure grouped_text(const char *number) {
    const size_t sign = *number == '-', whole_end = sign + strspn(number + sign, "0123456789");
    Figure figure = {0};
    for (size_t i = 0, size = 0; number[i] && size + 2 < sizeof figure.text; i++) {
        if (i > sign && i < whole_end && (whole_end - i) % 3 == 0) figure.text[size++] = ',';
        figure.text[size++] = number[i];
    }
    return figure;
}

Figure grouped(int64_t number) {
    Figure digits;
    snprintf(digits.text, sizeof digits.text, "%" PRId64, number);
    return grouped_text(digits.text);
}

Figure grouped_real(double number) {
    Figure digits;
    snprintf(digits.text, sizeof digits.text, "%.15g", number);
    return grouped_text(digits.text);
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
