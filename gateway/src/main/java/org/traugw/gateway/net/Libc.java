package org.traugw.gateway.net;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;

/** What {@link Ring} and {@link SeqPacketListener} need of the C library, which has no functions for io_uring itself. */
final class Libc {
    static {
        Native.register(Libc.class, NativeLibrary.getProcess());
    }

    private Libc() {}

    static native long syscall(long number, long a, long b, long c, long d, long e, long f);

    static native long mmap(long address, long length, int protection, int flags, int fd, long offset);

    static native int munmap(long address, long length);

    static native int socket(int domain, int type, int protocol);

    static native int close(int fd);
}
