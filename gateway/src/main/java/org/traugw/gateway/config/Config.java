package org.traugw.gateway.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.RtpOptions;
import org.traugw.gateway.media.mux.SharedPorts;
import org.traugw.gateway.net.Subnet;
import org.traugw.gateway.text.LogLevel;

/** A whole configuration, checked, with its defaults filled in and its host names resolved. */
public record Config(
        Http http,
        @Nullable Mgcp mgcp,
        @Nullable Signalling signalling,
        Operation process,
        Rtp rtp,
        Transcoding transcoding,
        History history,
        ServiceOptions speech,
        List<TunnelConfig> tunnels,
        List<FixedCall> calls) {

    /** Returns its size, for a line of text. */
    public String summary() {
        long lines = tunnels.stream().map(TunnelConfig::line).distinct().count();
        return "lines " + lines + ", tunnels " + tunnels.size() + ", fixed calls " + calls.size();
    }

    /** Returns it with {@code state.standby}, and with this {@code state.directory} unless it has one. */
    public Config withStandby(Path directory) {
        Operation shared = new Operation(
                process.threads,
                process.ioUring,
                process.log,
                process.drainSeconds,
                process.reloadOnChange,
                process.state == null ? directory : process.state,
                true,
                process.replication);
        return new Config(http, mgcp, signalling, shared, rtp, transcoding, history, speech, tunnels, calls);
    }

    /** Returns what people call a line, if one of its tunnels says. */
    public @Nullable String lineName(int line) {
        return tunnels.stream()
                .filter(tunnel -> tunnel.line() == line && tunnel.name() != null)
                .findFirst()
                .map(TunnelConfig::name)
                .orElse(null);
    }

    /**
     * The HTTP server.
     *
     * @param explicit whether the user chose the address, so that failing to bind it is an error
     * @param hosts the names, in lower case and without a port, that a request may be addressed to; empty for any
     */
    public record Http(
            InetSocketAddress listen,
            boolean explicit,
            @Nullable String token,
            List<String> hosts) {
        @Override
        public String toString() {
            return "Http[" + listen + "]";
        }
    }

    /**
     * The MGCP server.
     *
     * @param evict whether a CRCX ends the connections that stand in its way
     */
    public record Mgcp(InetSocketAddress listen, List<Subnet> allowed, boolean evict) {}

    /** The port for {@code bsc-link}. */
    public record Signalling(InetSocketAddress listen, List<Subnet> allowed) {}

    /**
     * How the process runs.
     *
     * @param drainSeconds how long it waits, after SIGTERM, for calls to end
     * @param state the directory of the call journal, or null for none
     * @param standby whether processes that share that directory take over from each other
     * @param replication null unless a process on another node may take over too
     */
    public record Operation(
            int threads,
            boolean ioUring,
            Log log,
            int drainSeconds,
            boolean reloadOnChange,
            @Nullable Path state,
            boolean standby,
            @Nullable Replication replication) {}

    /**
     * A pair of nodes, of which the one with the floating address is active.
     *
     * @param peers where the nodes listen; this one may be among them
     */
    public record Replication(
            InetAddress address, InetSocketAddress listen, List<InetSocketAddress> peers, String secret) {
        @Override
        public String toString() {
            return "Replication[" + address + ", " + listen + ", " + peers + "]";
        }
    }

    /** The form and level of the log. */
    public record Log(boolean json, LogLevel level) {}

    /** Where the calls that are set up over MGCP or the API get their ports. */
    public record PortRange(InetAddress address, InetAddress advertised, int first, int last) {}

    /**
     * The RTP legs.
     *
     * @param timeoutSeconds after how long without media a call is freed; 0 for never
     * @param maxCalls beyond which new ones are refused
     * @param multiplex null unless it is offered
     * @param osmux null if it is refused
     */
    public record Rtp(
            PortRange ports,
            RtpOptions options,
            int timeoutSeconds,
            int maxCalls,
            @Nullable Multiplex multiplex,
            @Nullable Osmux osmux) {
        /** Returns the ports that calls may share on so many loops. No call gets one of them for itself. */
        public List<Integer> sharedPorts(int loops) {
            List<Integer> shared = new ArrayList<>();
            for (int loop = 0; loop < loops; loop++) {
                if (multiplex != null) {
                    shared.add(SharedPorts.number(multiplex.port(), loop));
                }
                if (osmux != null) {
                    shared.add(SharedPorts.number(osmux.port(), loop));
                }
            }
            return shared;
        }
    }

    /**
     * The RTP multiplexing of TS 48.103 5.5.
     *
     * @param port that of the first loop
     * @param compression whether short headers are offered and sent
     */
    public record Multiplex(int port, boolean compression) {}

    /**
     * Osmux, for the calls that ask for it over MGCP.
     *
     * @param port that of the first loop
     * @param batchFactor how many of a call's frames are sent together
     */
    public record Osmux(int port, int batchFactor) {}

    /** The threads that transcode, and how many calls they may be given. */
    public record Transcoding(int threads, int maxCalls) {}

    /**
     * The records of ended calls.
     *
     * @param calls how many are kept for searching
     * @param file where each is appended, or null for nowhere
     */
    public record History(int calls, @Nullable Path file) {}

    /** A call that stands for as long as it is in the configuration. */
    public record FixedCall(CallSpec spec, InetSocketAddress listen) {}
}
