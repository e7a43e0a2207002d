package org.traugw.gateway.control;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.traugw.gateway.net.ServiceManager;

/** Keeps systemd informed of a gateway: that it is ready, its state, that its loops work, and that a drain needs more time. */
public final class ServiceReporter implements Closeable {
    private static final long PERIOD = TimeUnit.SECONDS.toNanos(1);

    /** Asked for anew in each period, so that the stop timeout fits any {@code drain-s}. */
    private static final String MORE_TIME = "EXTEND_TIMEOUT_USEC=" + TimeUnit.SECONDS.toMicros(15);

    private final ServiceManager systemd = new ServiceManager();
    private String reported = "";
    private long reportedAt;

    /** Call it several times a second, once the server has started. */
    public void update(Server server, long now) {
        String state = server.state();
        if (!server.isAlive() || (state.equals(reported) && now - reportedAt < PERIOD)) {
            return;
        }
        systemd.tell("STATUS=" + state, "WATCHDOG=1", server.isDraining() ? MORE_TIME : "READY=1");
        reported = state;
        reportedAt = now;
    }

    @Override
    public void close() throws IOException {
        systemd.close();
    }
}
