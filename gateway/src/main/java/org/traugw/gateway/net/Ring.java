package org.traugw.gateway.net;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.netty.channel.unix.Buffer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.traugw.gateway.text.RateLimitedLog;

/**
 * Does many {@code recv} or {@code send} calls in one system call, through io_uring(7). None of them may wait, so all
 * are over when {@link #submit} returns, and the kernel holds on to no buffer or socket in between.
 *
 * <p>Netty's io_uring transport would keep a read pending on each socket, and allocates for every operation.
 */
final class Ring implements AutoCloseable {
    static final int ENTRIES = 256;

    static final byte SEND = 26;
    static final byte RECV = 27;

    /** The result of an operation that would have had to wait: -EAGAIN. */
    static final int NOT_NOW = -11;

    private static final RateLimitedLog LOG = new RateLimitedLog(Ring.class);

    private static final int IO_URING_SETUP = 425;
    private static final int IO_URING_ENTER = 426;

    /** An operation that fails does not stop those after it. From Linux 5.18 on. */
    private static final int SETUP_SUBMIT_ALL = 1 << 7;

    private static final int ENTER_GETEVENTS = 1;
    private static final int MSG_DONTWAIT = 0x40;
    private static final int PROT_READ_WRITE = 3;
    private static final int MAP_SHARED = 1;
    private static final long OFF_SQES = 0x10000000;

    // struct io_uring_params
    private static final int PARAMS = 120;
    private static final int FLAGS = 8;
    private static final int SQ_HEAD = 40;
    private static final int SQ_TAIL = 44;
    private static final int SQ_ARRAY = 64;
    private static final int CQ_HEAD = 80;
    private static final int CQ_TAIL = 84;
    private static final int CQ_CQES = 100;

    // struct io_uring_sqe
    private static final int SQE = 64;
    private static final int FD = 4;
    private static final int ADDR = 16;
    private static final int LEN = 24;
    private static final int MSG_FLAGS = 28;
    private static final int USER_DATA = 32;

    // struct io_uring_cqe, of which there are twice as many
    private static final int CQE = 16;
    private static final int RES = 8;

    private final int fd;
    private final ByteBuffer rings;
    private final ByteBuffer entries;
    private final int sqHead;
    private final int sqTail;
    private final int cqHead;
    private final int cqTail;
    private final int cqes;
    private int tail;
    private int queued;

    private Ring(int fd, ByteBuffer params) throws IOException {
        this.fd = fd;
        sqHead = params.getInt(SQ_HEAD);
        sqTail = params.getInt(SQ_TAIL);
        cqHead = params.getInt(CQ_HEAD);
        cqTail = params.getInt(CQ_TAIL);
        cqes = params.getInt(CQ_CQES);
        if (Libc.syscall(IO_URING_ENTER, fd, 0, 0, 0, 0, 0) < 0) {
            throw refusal();
        }
        int array = params.getInt(SQ_ARRAY);
        rings = map(0, Math.max(array + Integer.BYTES * ENTRIES, cqes + 2 * CQE * ENTRIES));
        try {
            entries = map(OFF_SQES, SQE * ENTRIES);
        } catch (IOException e) {
            unmap(rings);
            throw e;
        }
        for (int i = 0; i < ENTRIES; i++) {
            rings.putInt(array + Integer.BYTES * i, i);
        }
    }

    /** Makes a ring, or says in the exception why this system has none. */
    static Ring open() throws IOException {
        NativeAccess.require();
        ByteBuffer params = ByteBuffer.allocateDirect(PARAMS).order(ByteOrder.nativeOrder());
        params.putInt(FLAGS, SETUP_SUBMIT_ALL);
        int fd = (int) Libc.syscall(IO_URING_SETUP, ENTRIES, Buffer.memoryAddress(params), 0, 0, 0, 0);
        if (fd < 0) {
            throw refusal();
        }
        try {
            return new Ring(fd, params);
        } catch (IOException e) {
            Libc.close(fd);
            throw e;
        }
    }

    private static IOException refusal() {
        return new IOException(
                "the system forbids it, or is older than Linux 5.18 (errno " + Native.getLastError() + ")");
    }

    private ByteBuffer map(long offset, int length) throws IOException {
        long address = Libc.mmap(0, length, PROT_READ_WRITE, MAP_SHARED, fd, offset);
        if (address == -1) {
            throw new IOException("its queues cannot be mapped (errno " + Native.getLastError() + ")");
        }
        return new Pointer(address).getByteBuffer(0, length).order(ByteOrder.nativeOrder());
    }

    /** Queues an operation, at most {@link #ENTRIES} at a time. The tag is where its result goes. */
    void add(byte operation, int socket, long address, int length, int tag) {
        int at = SQE * ((tail + queued++) & (ENTRIES - 1));
        entries.put(at, operation)
                .putInt(at + FD, socket)
                .putLong(at + ADDR, address)
                .putInt(at + LEN, length)
                .putInt(at + MSG_FLAGS, MSG_DONTWAIT)
                .putLong(at + USER_DATA, tag);
    }

    /**
     * Does what is queued, in order, and stores each length, or each negative errno, under its tag. What the kernel has no
     * memory for is dropped, and has no result.
     */
    void submit(int[] results) {
        if (queued == 0) {
            return;
        }
        // The kernel uses the queues only within the call, so they need no fences.
        rings.putInt(sqTail, tail + queued);
        long taken = Libc.syscall(IO_URING_ENTER, fd, queued, queued, ENTER_GETEVENTS, 0, 0);
        if (taken < queued) {
            LOG.warn(() -> "io_uring did not take a whole batch; is the kernel short of memory?");
        }
        tail = rings.getInt(sqHead);
        queued = 0;

        int end = rings.getInt(cqTail);
        for (int head = rings.getInt(cqHead); head != end; head++) {
            int at = cqes + CQE * (head & (2 * ENTRIES - 1));
            results[(int) rings.getLong(at)] = rings.getInt(at + RES);
        }
        rings.putInt(cqHead, end);
    }

    private static void unmap(ByteBuffer mapping) {
        Libc.munmap(Buffer.memoryAddress(mapping), mapping.capacity());
    }

    @Override
    public void close() {
        unmap(rings);
        unmap(entries);
        Libc.close(fd);
    }
}
