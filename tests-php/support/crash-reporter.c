/* A crash reporter that is installed before PHP starts. REPORTER names its flags; it prints what it was called with. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char alternate_stack[1 << 17];
static int calls;

static void say(const char *text)
{
    if (write(1, text, strlen(text)) < 0) {
        _exit(98);
    }
}

static void report(int signal)
{
    sigset_t mask;
    stack_t stack;
    sigprocmask(SIG_BLOCK, NULL, &mask);
    sigaltstack(NULL, &stack);
    say("report");
    say(sigismember(&mask, signal) ? ", deferred" : "");
    say(sigismember(&mask, SIGUSR2) ? ", masked" : "");
    say(stack.ss_flags & SS_ONSTACK ? ", on the alternate stack" : "");
    say("; ");
    if (++calls == 2) {
        _exit(99);
    }
}

__attribute__((constructor)) static void install(void)
{
    const char *flags = getenv("REPORTER");
    stack_t stack = {.ss_sp = alternate_stack, .ss_size = sizeof alternate_stack};
    struct sigaction action = {.sa_handler = report};
    action.sa_flags |= strstr(flags, "RESETHAND") ? SA_RESETHAND : 0;
    action.sa_flags |= strstr(flags, "NODEFER") ? SA_NODEFER : 0;
    action.sa_flags |= strstr(flags, "ONSTACK") ? SA_ONSTACK : 0;
    if (strstr(flags, "mask")) {
        sigaddset(&action.sa_mask, SIGUSR2);
    }
    sigaltstack(&stack, NULL);
    sigaction(SIGSEGV, &action, NULL);
}
