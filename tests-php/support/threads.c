/* Runs PHP code as one request on a thread of its own, as FrankenPHP and the parallel extension do. */

#include <malloc.h>
#include <pthread.h>
#include "php.h"
#include "php_main.h"
#include "SAPI.h"

static bool tells_php;

static void *serve(void *code)
{
    ts_resource(0);
    php_request_startup();
    SG(headers_sent) = SG(request_info).no_headers = 1;
    zend_first_try {
        zend_eval_string(code, NULL, "thread");
    } zend_end_try();
    php_request_shutdown(NULL);
    if (tells_php) {
        ts_free_thread();
    }
    return NULL;
}

/* Apache does not tell PHP that a thread ends. */
void run_in_thread(const char *code, bool tell_php)
{
    pthread_t thread;
    tells_php = tell_php;
    pthread_create(&thread, NULL, serve, (void *) code);
    pthread_join(thread, NULL);
}

size_t allocated(void)
{
    struct mallinfo2 info = mallinfo2();
    return info.hblkhd + info.uordblks;
}
