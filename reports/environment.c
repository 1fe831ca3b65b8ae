/* What built the program, and what it ran on. */
#include "model.h"
#include "revision.h"

#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

static void add_processor(hb_report *report, const char *architecture)
{
    char line[256];
    const char *name = architecture;
    FILE *file = fopen("/proc/cpuinfo", "r");
    while (file && fgets(line, sizeof line, file)) {
        const char *colon = strstr(line, ": ");
        if (colon && strncmp(line, "model name", strlen("model name")) == 0) {
            line[strcspn(line, "\n")] = '\0';
            name = colon + 2;
            break;
        }
    }
    if (file) {
        fclose(file);
    }
    char text[320];
    snprintf(text, sizeof text, "%s, %ld logical cores", name, sysconf(_SC_NPROCESSORS_ONLN));
    hb_report_add_environment(report, "cpu", text);
}

void hb_add_machine(hb_report *report)
{
    char text[256] = "";
    const time_t now = time(NULL);
    struct tm parts;
    if (gmtime_r(&now, &parts)) {
        strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", &parts);
    }
    hb_report_add_environment(report, "created", text);
    hb_report_add_environment(report, "version", hb_version());
    hb_report_add_environment(report, "revision", HB_REVISION);
    hb_report_add_environment(report, "compiler", HB_COMPILER);
    hb_report_add_environment(report, "build", HB_BUILD_TYPE);
    struct utsname system;
    if (uname(&system) == 0) {
        snprintf(text, sizeof text, "%s %s %s", system.sysname, system.release, system.machine);
        hb_report_add_environment(report, "system", text);
        add_processor(report, system.machine);
    }
}
