package org.traugw.gateway.net;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Knows, through inotify(7), whether somebody has written to a file and not yet closed it. The JDK does not report the closing. */
public final class WriterWatch implements AutoCloseable {
    private static final int NONBLOCK_CLOEXEC = 0x800 | 0x80000;
    private static final int IN_MODIFY = 0x2;
    private static final int IN_CLOSE_WRITE = 0x8;
    private static final int IN_MOVED_TO = 0x80;
    private static final int IN_Q_OVERFLOW = 0x4000;
    // struct inotify_event
    private static final int MASK = 4;
    private static final int LENGTH = 12;
    private static final int NAME = 16;

    private final int descriptor = NativeAccess.obstacle().isEmpty() ? Libc.inotify_init1(NONBLOCK_CLOEXEC) : -1;
    private final byte[] events = new byte[4096];
    private @Nullable Path watched;
    private int fileWatch = -1;
    private int directoryWatch = -1;
    private boolean writing;

    /** Takes the file's real path, each time anew. It says no where the system cannot tell. */
    public boolean isBeingWritten(Path file) {
        if (descriptor < 0) {
            return false;
        }
        writing &= file.equals(watched);
        watched = file;
        // The directory tells of a new file of that name, and the file of writes that come through another mount.
        directoryWatch = Libc.inotify_add_watch(
                descriptor, String.valueOf(file.getParent()), IN_MODIFY | IN_CLOSE_WRITE | IN_MOVED_TO);
        fileWatch = Libc.inotify_add_watch(descriptor, file.toString(), IN_MODIFY | IN_CLOSE_WRITE);
        for (long length; (length = Libc.read(descriptor, events, events.length)) > 0; ) {
            readEvents((int) length, String.valueOf(file.getFileName()));
        }
        return writing;
    }

    private void readEvents(int length, String fileName) {
        ByteBuffer in = ByteBuffer.wrap(events).order(ByteOrder.nativeOrder());
        for (int at = 0; at < length; at += NAME + in.getInt(at + LENGTH)) {
            String name =
                    new String(events, at + NAME, in.getInt(at + LENGTH), StandardCharsets.UTF_8).replace("\0", "");
            int watch = in.getInt(at);
            int mask = in.getInt(at + MASK);
            if (mask == IN_Q_OVERFLOW || watch == fileWatch || (watch == directoryWatch && name.equals(fileName))) {
                writing = mask == IN_MODIFY;
            }
        }
    }

    @Override
    public void close() {
        if (descriptor >= 0) {
            Libc.close(descriptor);
        }
    }
}
