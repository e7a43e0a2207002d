package org.traugw.gateway.net;

import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Loops whose sockets are not bound until {@link #open}, so that a standby can build its lines and calls while another process
 * has their ports. A socket that is asked for after that is the loop's own.
 */
public final class DeferredLoops extends AbstractList<Loop> {
    /** A loop serves its datagrams between so many sockets. */
    private static final int SLICE = 24;

    /** A process that dies lets go of its lock a moment before its ports. */
    private static final int ATTEMPTS = 500;

    private static final long BETWEEN_ATTEMPTS = TimeUnit.MILLISECONDS.toNanos(2);

    private final List<Loop> loops;
    private final List<Deferring> started = new CopyOnWriteArrayList<>();
    private volatile boolean online;

    public DeferredLoops(List<Loop> loops) {
        this.loops = loops;
    }

    @Override
    public synchronized Loop get(int index) {
        while (started.size() <= index) {
            started.add(new Deferring(loops.get(started.size())));
        }
        return started.get(index);
    }

    @Override
    public int size() {
        return loops.size();
    }

    /** Fails unless this host has every address that a socket is waiting for, but a floating one. It takes none of their ports. */
    public void checkAddresses(@Nullable InetAddress floating) throws IOException {
        for (Deferring each : started) {
            Loops.call(each, () -> {
                each.checkAddresses(floating);
                return true;
            });
        }
    }

    /** Binds the sockets, and returns why some of the calls' could not be. It fails if a tunnel's cannot. */
    public List<String> open() throws IOException {
        online = true;
        int attempts = 0;
        List<IOException> failures = advance(DeferredSocket.Step.TUNNEL);
        for (; !failures.isEmpty(); failures = advance(DeferredSocket.Step.TUNNEL)) {
            if (++attempts == ATTEMPTS) {
                throw failures.get(0);
            }
            LockSupport.parkNanos(BETWEEN_ATTEMPTS);
        }
        advance(DeferredSocket.Step.RTP);
        failures = advance(DeferredSocket.Step.OTHER);
        for (; !failures.isEmpty() && ++attempts < ATTEMPTS; failures = advance(DeferredSocket.Step.OTHER)) {
            LockSupport.parkNanos(BETWEEN_ATTEMPTS);
        }
        advance(DeferredSocket.Step.CONNECT);
        return failures.stream().map(e -> String.valueOf(e.getMessage())).toList();
    }

    /** The loops work side by side, a slice at a time. */
    private List<IOException> advance(DeferredSocket.Step step) {
        List<IOException> failures = Collections.synchronizedList(new ArrayList<>());
        Map<Deferring, Queue<DeferredSocket>> left = new LinkedHashMap<>();
        started.forEach(each -> left.put(each, Loops.get(each, () -> each.needing(step))));
        while (left.values().stream().anyMatch(queue -> !queue.isEmpty())) {
            List<Future<?>> slices = new ArrayList<>();
            left.forEach((each, queue) -> slices.add(each.executor().submit(() -> advance(queue, failures))));
            slices.forEach(Future::syncUninterruptibly);
        }
        return failures;
    }

    private static void advance(Queue<DeferredSocket> sockets, List<IOException> failures) {
        for (int i = 0; i < SLICE && !sockets.isEmpty(); i++) {
            try {
                sockets.remove().advance();
            } catch (IOException e) {
                failures.add(e);
            }
        }
    }

    private final class Deferring extends LoopWrapper {
        private final Set<DeferredSocket> sockets = new LinkedHashSet<>();

        Deferring(Loop loop) {
            super(loop);
        }

        @Override
        public Socket bind(InetSocketAddress address, SocketProfile profile, Receiver receiver) throws IOException {
            if (online) {
                return loop.bind(address, profile, receiver);
            }
            DeferredSocket socket = new DeferredSocket(loop, address, profile, receiver, sockets::remove);
            sockets.add(socket);
            return socket;
        }

        @Override
        public boolean isWorking() {
            return loop.isWorking();
        }

        @Override
        public boolean isOnline() {
            return online;
        }

        Queue<DeferredSocket> needing(DeferredSocket.Step step) {
            return sockets.stream()
                    .filter(socket -> socket.needs(step))
                    .collect(Collectors.toCollection(ArrayDeque::new));
        }

        void checkAddresses(@Nullable InetAddress floating) throws IOException {
            for (InetAddress host : sockets.stream()
                    .map(socket -> socket.address().getAddress())
                    .filter(host -> !host.equals(floating))
                    .distinct()
                    .toList()) {
                loop.bind(new InetSocketAddress(host, 0), SocketProfile.rtp(0), (data, length, from, now) -> {})
                        .close();
            }
        }
    }
}
