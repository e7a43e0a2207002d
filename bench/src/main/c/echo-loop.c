/*
 * The kernel's share of a call: one recv and one send for each frame, on a socket of the call's own.
 *
 * usage: echo-loop FIRST_PORT SOCKETS
 * Returns each datagram on loopback to its sender, until its standard input closes.
 */
#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/socket.h>

enum { BATCH = 1024 };

static void watch(int epoll, int fd)
{
    if (epoll_ctl(epoll, EPOLL_CTL_ADD, fd, &(struct epoll_event){.events = EPOLLIN, .data.fd = fd}) != 0) {
        perror("epoll_ctl");
        exit(1);
    }
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    int epoll = epoll_create1(0);
    watch(epoll, 0);
    for (int i = 0; i < atoi(argv[2]); i++) {
        struct sockaddr_in address = {AF_INET, htons(atoi(argv[1]) + i), {htonl(INADDR_LOOPBACK)}};
        int fd = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK, 0);
        if (bind(fd, (struct sockaddr *) &address, sizeof address) != 0) {
            perror("bind");
            return 1;
        }
        watch(epoll, fd);
    }
    puts("ready");
    fflush(stdout);

    for (;;) {
        struct epoll_event events[BATCH];
        int count = epoll_wait(epoll, events, BATCH, -1);
        for (int i = 0; i < count; i++) {
            int fd = events[i].data.fd;
            if (fd == 0)
                return 0;
            char data[2048];
            struct sockaddr_in from;
            socklen_t size = sizeof from;
            ssize_t length = recvfrom(fd, data, sizeof data, 0, (struct sockaddr *) &from, &size);
            if (length > 0)
                sendto(fd, data, length, 0, (struct sockaddr *) &from, size);
        }
    }
}
