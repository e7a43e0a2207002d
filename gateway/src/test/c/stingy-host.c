/*
 * Preloaded, it makes a host as stingy as the tests' machine is not.
 *   STINGY_RMEM_MAX    caps SO_RCVBUF silently, as net.core.rmem_max does
 *   STINGY_NO_THREADS  while a file of this name exists, no thread starts, as at TasksMax or pids.max
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

int setsockopt(int socket, int level, int option, const void *value, socklen_t length)
{
	int (*real)(int, int, int, const void *, socklen_t) = dlsym(RTLD_NEXT, "setsockopt");
	const char *limit = getenv("STINGY_RMEM_MAX");
	int capped = limit ? atoi(limit) : 0;
	if (limit && level == SOL_SOCKET && option == SO_RCVBUF && *(const int *)value > capped)
		value = &capped;
	return real(socket, level, option, value, length);
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *), void *argument)
{
	int (*real)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *) = dlsym(RTLD_NEXT, "pthread_create");
	const char *flag = getenv("STINGY_NO_THREADS");
	return flag && access(flag, F_OK) == 0 ? EAGAIN : real(thread, attributes, start, argument);
}
