package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.LinuxSocket;
import io.netty.channel.unix.DomainSocketAddress;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The gateway as its unit starts it, with a socket in place of systemd. */
class ServiceIT {
    @TempDir
    Path folder;

    @Test
    void itReportsReadinessAndLifeAndAsksForTimeToDrain() throws Exception {
        Epoll.ensureAvailability();
        Loopback site = Loopback.write(folder, "");
        String name = folder.resolve("notify").toString();
        LinuxSocket systemd = LinuxSocket.newSocketDomainDgram();
        Closeable closer = systemd::close;
        systemd.bind(new DomainSocketAddress(name));
        try (closer;
                Bsc bsc = new Bsc(site.mgcp());
                Program gateway = new Program(
                        folder,
                        "env",
                        "NOTIFY_SOCKET=" + name,
                        Project.launcher(),
                        "run",
                        "--standby=" + folder.resolve("state"),
                        site.config().toString())) {
            gateway.awaitUntil(() -> next(systemd).equals("STATUS=active\nWATCHDOG=1\nREADY=1\n"));
            assertThat(bsc.create("ds/e1-1/s-2/su16-0")).startsWith("200 ");
            assertThat(folder.resolve("state/calls.journal")).isNotEmptyFile();
            assertThat(site.http().metric("role", "active")).isOne();
            assertThat(site.http().send("POST", "/api/v1/reload", "").body()).doesNotContain("state");
            gateway.awaitUntil(() -> next(systemd).contains("WATCHDOG=1"));

            gateway.sigterm();

            gateway.awaitUntil(() -> next(systemd).startsWith("STATUS=draining\nWATCHDOG=1\nEXTEND_TIMEOUT_USEC="));
        }
    }

    /** Returns the next message, or nothing if none waits. */
    private static String next(LinuxSocket systemd) throws IOException {
        ByteBuffer message = ByteBuffer.allocateDirect(256);
        int length = systemd.recv(message, 0, message.capacity());
        return StandardCharsets.US_ASCII.decode(message.limit(length)).toString();
    }
}
