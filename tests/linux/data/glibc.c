/* Prints its arguments, and the root of a number from its input, which a thread works out. */
#include <math.h>
#include <pthread.h>
#include <stdio.h>

static void *take_root(void *number)
{
    *(double *)number = sqrt(*(double *)number);
    return NULL;
}

int main(int argc, char **argv)
{
    pthread_t thread;
    double number = 0, next;

    while (scanf("%lf", &next) == 1)
        number = next;
    if (pthread_create(&thread, NULL, take_root, &number) || pthread_join(thread, NULL))
        return 1;
    for (int i = 0; i < argc; i++)
        printf("%s|", argv[i]);
    printf("%.3f\n", number);
    return 0;
}
