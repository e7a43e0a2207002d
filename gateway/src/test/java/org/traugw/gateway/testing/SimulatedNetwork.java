package org.traugw.gateway.testing;

import io.netty.channel.EventLoop;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.tools.sim.FreePorts;

/** A loop with a fake clock, and a network in memory whose sockets are told apart by port alone. */
public final class SimulatedNetwork implements Loop {
    public static final long MILLI = 1_000_000;

    /** Decides the fate of a datagram: a delay in nanoseconds for each copy that arrives. */
    public interface Path {
        long[] delays();

        static Path delayed(long millis) {
            return () -> new long[] {millis * MILLI};
        }

        static Path cut() {
            return () -> new long[0];
        }

        /** Delays evenly between none and the jitter, which also reorders. */
        static Path bad(long seed, double loss, double duplicates, int jitterMillis) {
            Random random = new Random(seed);
            return () -> {
                int copies = random.nextDouble() < loss ? 0 : random.nextDouble() < duplicates ? 2 : 1;
                return random.longs(copies, 0, jitterMillis * MILLI + 1).toArray();
            };
        }
    }

    private record Task(long time, long order, Runnable action) {}

    private record Binding(SocketProfile profile, Receiver receiver) {}

    private final EmbeddedChannel timers = new EmbeddedChannel();
    private final PriorityQueue<Task> tasks =
            new PriorityQueue<>(Comparator.comparingLong(Task::time).thenComparingLong(Task::order));
    private final Map<Integer, Binding> bindings = new HashMap<>();
    private final Map<Integer, Path> paths = new HashMap<>();
    private final byte[] scratch = new byte[SocketProfile.MAX_DATAGRAM];
    private boolean working = true;
    private long now;
    private long order;
    private long pausedUntil;
    private List<Integer> pausedPorts = List.of();

    public SimulatedNetwork() {
        timers.freezeTime();
        every(10 * MILLI, () -> {
            if (now >= pausedUntil) {
                timers.runPendingTasks();
            }
        });
    }

    @Override
    public EventLoop executor() {
        return timers.eventLoop();
    }

    @Override
    public long now() {
        return now;
    }

    @Override
    public boolean isWorking() {
        return working;
    }

    /** Has the loop run its tasks and timers this often, where every 10 ms is too coarse. */
    public void runTasksEvery(long nanos) {
        every(nanos, timers::runPendingTasks);
    }

    /** Has the loop say that its turns fail, or no longer. */
    public void setWorking(boolean working) {
        this.working = working;
    }

    @Override
    public byte[] scratch() {
        return scratch;
    }

    @Override
    public Socket bind(InetSocketAddress address, SocketProfile profile, Receiver receiver) throws IOException {
        if (bindings.putIfAbsent(address.getPort(), new Binding(profile, receiver)) != null) {
            throw Addresses.bindFailure(address, new IOException("Address already in use"));
        }
        return new Socket() {
            @Override
            public InetSocketAddress address() {
                return address;
            }

            @Override
            public void send(byte[] data, int length, InetSocketAddress to) {
                inject(Arrays.copyOf(data, length), address, to.getPort());
            }

            @Override
            public void close() {
                bindings.remove(address.getPort());
            }
        };
    }

    public void inject(byte[] data, InetSocketAddress from, int port) {
        for (long delay : paths.getOrDefault(port, Path.delayed(0)).delays()) {
            at(Math.max(now + delay, pausedPorts.contains(port) ? pausedUntil : 0), () -> {
                Binding binding = bindings.get(port);
                if (binding != null && data.length > binding.profile.maxDatagram()) {
                    binding.receiver.oversized();
                } else if (binding != null) {
                    binding.receiver.receive(data, data.length, from, now);
                }
            });
        }
    }

    public void inject(byte[] data, int from, int to) {
        inject(data, FreePorts.at(from), to);
    }

    /** Tells a socket that its datagram was not taken, as ICMP does. */
    public void refuse(int port) {
        bindings.get(port).receiver.failed();
    }

    /** Stops the gateway for a while: its timers do not run, and datagrams queue at its ports. */
    public void pause(long millis, Integer... ports) {
        pausedUntil = now + millis * MILLI;
        pausedPorts = List.of(ports);
    }

    /** Sets what happens to datagrams for a port. */
    public void toward(int port, Path path) {
        paths.put(port, path);
    }

    /** Binds a port, and returns the list that gathers what arrives there. */
    public List<byte[]> listen(int port) {
        List<byte[]> received = new ArrayList<>();
        listen(port, (data, length, from, time) -> received.add(data));
        return received;
    }

    public void listen(int port, Receiver receiver) {
        bindings.put(port, new Binding(SocketProfile.tunnel(0), receiver));
    }

    public int boundPorts() {
        return bindings.size();
    }

    public void every(long period, Runnable action) {
        at(now + period, () -> {
            every(period, action);
            action.run();
        });
    }

    public void run(long millis) {
        long end = now + millis * MILLI;
        while (tasks.element().time <= end) {
            Task task = tasks.remove();
            advanceTo(task.time);
            task.action.run();
        }
        advanceTo(end);
    }

    private void at(long time, Runnable action) {
        tasks.add(new Task(time, order++, action));
    }

    private void advanceTo(long time) {
        timers.advanceTimeBy(time - now, TimeUnit.NANOSECONDS);
        now = time;
    }
}
