package org.traugw.gateway.net;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;

/** The calls of the C library that Netty lacks, on 64-bit Linux. For io_uring the library has only {@code syscall}. */
final class Libc {
    static {
        Native.register(Libc.class, NativeLibrary.getProcess());
    }

    private Libc() {}

    static native long syscall(long number, long a, long b, long c, long d, long e, long f);

    static native long mmap(long address, long length, int protection, int flags, int fd, long offset);

    static native int munmap(long address, long length);

    static native int socket(int domain, int type, int protocol);

    static native long recvmsg(int fd, long message, int flags);

    static native long sendmsg(int fd, long message, int flags);

    static native int inotify_init1(int flags);

    static native int inotify_add_watch(int fd, String path, int mask);

    static native long read(int fd, byte[] buffer, long count);

    static native int close(int fd);

    static native int fcntl(int fd, int command, int argument);

    static native int getdtablesize();

    static native int sched_setscheduler(int thread, int policy, int[] parameters);

    static native int getpriority(int which, int who);

    static native int setpriority(int which, int who, int nice);

    static native void _exit(int status);
}
