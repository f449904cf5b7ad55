/* Keeps the .NET runtime, which expects to own its process, from changing that of a host. The linker sends the runtime's
 * calls of these two functions here, and leaves the host's own calls alone. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#define HIDDEN __attribute__((visibility("hidden")))

typedef void (*handler)(int);

handler __real_signal(int number, handler action);
char *__real_getenv(const char *name);

/* The runtime ignores SIGPIPE when it starts. A host that counts on dying of a closed pipe would then write on. */
HIDDEN handler __wrap_signal(int number, handler action)
{
    return number == SIGPIPE ? SIG_DFL : __real_signal(number, action);
}

/* The address space for the heap. Left alone, the runtime takes half of ulimit -v, or else 256 GB. */
static unsigned long long reservation(void)
{
    const unsigned long long megabyte = 1 << 20, least = 256 * megabyte;
    const char *chosen = __real_getenv("SYMBSK_RESERVE_MB");
    unsigned long long bytes = chosen ? strtoull(chosen, NULL, 10) * megabyte : 0;
    if (bytes == 0)
    {
        struct rlimit limit;
        bytes = (unsigned long long)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
        if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur / 8 < bytes)
        {
            bytes = limit.rlim_cur / 8;
        }
    }

    return bytes < least ? least : bytes;
}

/* The runtime asks the environment for that size. Setting the variable would pass it on to the host's children. */
HIDDEN char *__wrap_getenv(const char *name)
{
    static char text[32];
    if (strcmp(name, "DOTNET_GCRegionRange") != 0)
    {
        return __real_getenv(name);
    }

    snprintf(text, sizeof text, "%llx", reservation());
    return text;
}
