package org.traugw.gateway.config;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Names the keys in which two configurations differ, and knows which of them only a restart can apply. */
public final class ConfigKeys {
    private record Key<T>(String name, Function<T, @Nullable Object> value) {}

    private static final List<Key<Config>> AT_RESTART = List.of(
            new Key<>("http.listen", config -> config.http().listen()),
            new Key<>("threads", config -> config.process().threads()),
            new Key<>("io-uring", config -> config.process().ioUring()),
            new Key<>("transcoding.threads", config -> config.transcoding().threads()),
            new Key<>("state", config -> config.process().state()),
            new Key<>("state.standby", config -> config.process().standby()),
            new Key<>("state.replication", config -> config.process().replication()),
            new Key<>("log.format", config -> config.process().log().json()),
            new Key<>(
                    "rtp.address, rtp.advertise or rtp.ports",
                    config -> config.rtp().ports()),
            new Key<>("rtp.multiplex", config -> config.rtp().multiplex()),
            new Key<>("rtp.osmux", config -> config.rtp().osmux()),
            new Key<>("mgcp.listen", ConfigKeys::mgcpAddress),
            new Key<>("signalling.listen", ConfigKeys::signallingAddress));

    private static final List<Key<Config>> AT_RELOAD = List.of(
            new Key<>("http.token", config -> config.http().token()),
            new Key<>("http.hosts", config -> config.http().hosts()),
            new Key<>(
                    "mgcp.allow",
                    config -> config.mgcp() == null ? null : config.mgcp().allowed()),
            new Key<>(
                    "mgcp.evict",
                    config -> config.mgcp() != null && config.mgcp().evict()),
            new Key<>(
                    "signalling.allow",
                    config -> config.signalling() == null
                            ? null
                            : config.signalling().allowed()),
            new Key<>("log.level", config -> config.process().log().level()),
            new Key<>("drain-s", config -> config.process().drainSeconds()),
            new Key<>("reload-on-change", config -> config.process().reloadOnChange()),
            new Key<>("rtp.timeout-s", config -> config.rtp().timeoutSeconds()),
            new Key<>("rtp.max-calls", config -> config.rtp().maxCalls()),
            new Key<>("transcoding.max-calls", config -> config.transcoding().maxCalls()),
            new Key<>("history.calls", config -> config.history().calls()),
            new Key<>("history.file", config -> config.history().file()),
            new Key<>("rtp, for the calls to come,", config -> config.rtp().options()),
            new Key<>("speech, for the calls to come,", Config::speech));

    private static final List<Key<TunnelConfig>> OF_TUNNEL = List.of(
            new Key<>("name", TunnelConfig::name),
            new Key<>("timeslots", tunnel -> List.of(tunnel.timeslots(), tunnel.trafficTimeslots())),
            new Key<>("lapd", TunnelConfig::lapd),
            new Key<>("trx", TunnelConfig::trx),
            new Key<>("allow", tunnel -> tunnel.bts().allowed()),
            new Key<>("any-source-port", tunnel -> tunnel.bts().anySourcePort()),
            new Key<>("payload-type", tunnel -> tunnel.bts().payloadType()),
            new Key<>("packet-frames", tunnel -> tunnel.bts().options().packetFrames()),
            new Key<>("dscp", tunnel -> tunnel.bts().dscp()),
            new Key<>("reorder-ms", tunnel -> tunnel.bts().options().reorderFrames()),
            new Key<>("round-trip-ms", TunnelConfig::roundTripMillis),
            new Key<>("time-alignment", TunnelConfig::timeAlignment),
            new Key<>("bsc", TunnelConfig::bsc));

    private ConfigKeys() {}

    /** Returns the settings that differ and that a reload applies. Tunnels and fixed calls are not among them. */
    public static List<String> differing(Config one, Config other) {
        return differing(AT_RELOAD, one, other);
    }

    /** Returns the keys in which two versions of one tunnel differ. */
    public static List<String> differing(TunnelConfig one, TunnelConfig other) {
        return differing(OF_TUNNEL, one, other);
    }

    /** Returns the settings that differ and that must wait for a restart. */
    public static List<String> needingRestart(Config running, Config next) {
        return differing(AT_RESTART, running, next);
    }

    private static <T> List<String> differing(List<Key<T>> keys, T one, T other) {
        return keys.stream()
                .filter(key -> !Objects.equals(key.value.apply(one), key.value.apply(other)))
                .map(Key::name)
                .toList();
    }

    /** Returns the next configuration, with the running values of the settings that must wait for a restart. */
    public static Config applicable(Config running, Config next) {
        Config.Operation process = running.process();
        return new Config(
                new Config.Http(
                        running.http().listen(),
                        running.http().explicit(),
                        next.http().token(),
                        next.http().hosts()),
                Objects.equals(mgcpAddress(running), mgcpAddress(next)) ? next.mgcp() : running.mgcp(),
                Objects.equals(signallingAddress(running), signallingAddress(next))
                        ? next.signalling()
                        : running.signalling(),
                new Config.Operation(
                        process.threads(),
                        process.ioUring(),
                        new Config.Log(
                                process.log().json(), next.process().log().level()),
                        next.process().drainSeconds(),
                        next.process().reloadOnChange(),
                        process.state(),
                        process.standby(),
                        process.replication()),
                new Config.Rtp(
                        running.rtp().ports(),
                        next.rtp().options(),
                        next.rtp().timeoutSeconds(),
                        next.rtp().maxCalls(),
                        running.rtp().multiplex(),
                        running.rtp().osmux()),
                new Config.Transcoding(
                        running.transcoding().threads(), next.transcoding().maxCalls()),
                next.history(),
                next.speech(),
                next.tunnels(),
                next.calls());
    }

    private static @Nullable InetSocketAddress mgcpAddress(Config config) {
        return config.mgcp() == null ? null : config.mgcp().listen();
    }

    private static @Nullable InetSocketAddress signallingAddress(Config config) {
        return config.signalling() == null ? null : config.signalling().listen();
    }
}
