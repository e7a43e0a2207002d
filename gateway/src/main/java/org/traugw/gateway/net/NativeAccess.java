package org.traugw.gateway.net;

import com.sun.jna.Platform;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Whether {@link Libc} can be called. */
final class NativeAccess {
    private static final @Nullable String OBSTACLE = findObstacle();

    private NativeAccess() {}

    private static @Nullable String findObstacle() {
        try {
            if (!Platform.isLinux() || !Platform.is64Bit()) {
                return "it needs 64-bit Linux";
            }
            // A call that does nothing, and so only loads the library.
            Libc.close(-1);
            return null;
        } catch (LinkageError e) {
            return "JNA needs a writable, executable temporary folder";
        }
    }

    /** Returns why it cannot. */
    static Optional<String> obstacle() {
        return Optional.ofNullable(OBSTACLE);
    }

    static void require() throws IOException {
        if (OBSTACLE != null) {
            throw new IOException(OBSTACLE);
        }
    }
}
