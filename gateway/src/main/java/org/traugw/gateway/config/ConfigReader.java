package org.traugw.gateway.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.ConnectionMode;
import org.traugw.gateway.media.MediaSpec;
import org.traugw.gateway.media.RtpOptions;
import org.traugw.gateway.media.Subcircuits;
import org.traugw.gateway.media.mux.SharedPorts;
import org.traugw.gateway.media.rtp.PlayoutLimits;
import org.traugw.gateway.net.Subnet;
import org.traugw.gateway.text.LogLevel;
import org.traugw.gateway.wire.OsmuxChunk;

/** Reads the top level of a configuration. */
final class ConfigReader {
    private static final InetAddress LOOPBACK = Values.host("127.0.0.1");
    private static final int HTTP_PORT = 9460;
    private static final int MGCP_PORT = 2427;
    private static final int SIGNALLING_PORT = 2429;

    /** With AMR at 12.2 kbit/s, they leave a core some room. */
    private static final int TRANSCODED_PER_THREAD = 64;

    private final UsedResources used = new UsedResources();

    private ConfigReader() {}

    /** Returns a configuration that is of use only if no problem was noted. */
    static Config read(Element document, Problems problems, Substitution substitution) {
        return new ConfigReader()
                .config(Section.root(
                        document,
                        problems,
                        substitution,
                        "http",
                        "mgcp",
                        "signalling",
                        "threads",
                        "io-uring",
                        "log",
                        "drain-s",
                        "reload-on-change",
                        "state",
                        "rtp",
                        "transcoding",
                        "history",
                        "speech",
                        "tunnels",
                        "calls"));
    }

    private Config config(Section root) {
        Config.Http http = http(root.section("http", "listen", "token", "hosts"));
        Config.Mgcp mgcp = mgcp(root);
        Config.Signalling signalling = signalling(root);
        int threads = root.integer("threads", 1, 256, Runtime.getRuntime().availableProcessors());
        Section state = root.section("state", "directory", "standby", "replication");
        Config.Operation process = new Config.Operation(
                threads,
                root.flag("io-uring", true),
                log(root.section("log", "format", "level")),
                root.integer("drain-s", 0, 86_400, 300),
                root.flag("reload-on-change", false),
                state.optional("directory", Path::of).orElse(null),
                state.flag("standby", false),
                ReplicationReader.read(state));
        if (process.standby() && process.state() == null && state.isSound("directory")) {
            state.report("standby", "it needs 'directory', through which the processes find each other");
        }
        Section rtpSection = root.section(
                "rtp",
                "address",
                "advertise",
                "ports",
                "max-calls",
                "timeout-s",
                "dscp",
                "rtcp",
                "jitter-buffer",
                "iuup-initiator",
                "nb-pcm-ms",
                "any-source-port",
                "multiplex",
                "osmux");
        Config.Rtp rtp = rtp(rtpSection, threads);
        ServiceOptions speech = MediaReader.speech(root.section("speech", MediaReader.speechKeys()));

        List<TunnelConfig> tunnels = new ArrayList<>();
        for (Section section : root.sections("tunnels", TunnelReader.keys())) {
            tunnels.add(TunnelReader.read(section, used));
        }
        if (!root.mentions("tunnels")) {
            root.report("tunnels", "is required");
        }
        if (!root.isSound("tunnels")) {
            used.doubtAllLines();
        }

        List<Config.FixedCall> calls = new ArrayList<>();
        for (Section section : root.sections("calls", MediaReader.callKeys("endpoint", "listen", "mgw"))) {
            call(section, speech).ifPresent(calls::add);
        }
        return new Config(
                http,
                mgcp,
                signalling,
                process,
                rtp,
                transcoding(root, calls),
                history(root.section("history", "calls", "file")),
                speech,
                List.copyOf(tunnels),
                List.copyOf(calls));
    }

    private static Config.Transcoding transcoding(Section root, List<Config.FixedCall> calls) {
        Section section = root.section("transcoding", "threads", "max-calls");
        int threads = section.integer(
                "threads", 1, 256, Math.max(1, Runtime.getRuntime().availableProcessors() / 2));
        int maxCalls = section.integer("max-calls", 0, 100_000, TRANSCODED_PER_THREAD * threads);
        long fixed = calls.stream()
                .filter(call -> call.spec().media().format().isPcm())
                .count();
        if (fixed > maxCalls && section.isSound("threads")) {
            section.report("max-calls", "is " + maxCalls + ", but " + fixed + " of 'calls' need transcoding");
        }
        return new Config.Transcoding(threads, maxCalls);
    }

    private static Config.History history(Section history) {
        return new Config.History(
                history.integer("calls", 0, 100_000, 5000),
                history.optional("file", Path::of).orElse(null));
    }

    private static Config.Log log(Section log) {
        String format = log.optional("format", Values.choice(new String[] {"text", "json"}))
                .orElse("text");
        return new Config.Log(
                format.equals("json"),
                log.optional("level", Values.choice(LogLevel.values())).orElse(LogLevel.INFO));
    }

    private static Config.Http http(Section http) {
        InetSocketAddress listen =
                http.optional("listen", Values::socketAddress).orElse(new InetSocketAddress(LOOPBACK, HTTP_PORT));
        String token = http.optional("token", text -> {
                    if (!text.matches("[!-~]+")) {
                        throw new IllegalArgumentException("expected ASCII characters without spaces");
                    }
                    return text;
                })
                .orElse(null);
        return new Config.Http(listen, http.has("listen"), token, http.list("hosts", Values::hostName));
    }

    private Config.@Nullable Mgcp mgcp(Section root) {
        if (!root.mentions("mgcp")) {
            return null;
        }
        Section mgcp = root.section("mgcp", "listen", "allow", "evict");
        return new Config.Mgcp(listen(mgcp, MGCP_PORT), allowed(mgcp), mgcp.flag("evict", true));
    }

    private Config.@Nullable Signalling signalling(Section root) {
        if (!root.mentions("signalling")) {
            return null;
        }
        Section signalling = root.section("signalling", "listen", "allow");
        return new Config.Signalling(listen(signalling, SIGNALLING_PORT), allowed(signalling));
    }

    private InetSocketAddress listen(Section server, int usualPort) {
        InetSocketAddress listen =
                server.optional("listen", Values::socketAddress).orElse(new InetSocketAddress(LOOPBACK, usualPort));
        used.listen(listen, server, "listen");
        return listen;
    }

    private static List<Subnet> allowed(Section server) {
        return server.has("allow") ? server.list("allow", Subnet::parse) : Subnet.LOOPBACK;
    }

    private static Config.PortRange ports(Section rtp) {
        InetAddress address = rtp.optional("address", Values::host).orElse(LOOPBACK);
        InetAddress advertised = rtp.optional("advertise", Values::host).orElse(address);
        if (advertised.isAnyLocalAddress()) {
            rtp.report("advertise", "must name the address that the MGW sends to, since 'address' does not");
        }
        List<Integer> ports = rtp.optional("ports", Values.numbers(1, 0xffff)).orElse(List.of(16000, 19999));
        int first = ports.get(0);
        int last = ports.get(ports.size() - 1);
        if (last <= first + first % 2 || (ports.size() > 2 && ports.size() != last - first + 1)) {
            rtp.report("ports", "expected a range such as 16000-19999, with an even port and the next for each call");
        }
        return new Config.PortRange(address, advertised, first, last);
    }

    private Config.Rtp rtp(Section rtp, int threads) {
        Section buffer = rtp.section("jitter-buffer", "min-ms", "max-ms", "data-ms");
        int most = 20 * PlayoutLimits.MAX_LIMIT;
        int min = buffer.integer("min-ms", 0, most - 40, 20 * PlayoutLimits.DEFAULT.reserve());
        int least = buffer.isSound("min-ms") ? min + 40 : 40;
        int max = Math.max(min + 40, buffer.integer("max-ms", least, most, 20 * PlayoutLimits.DEFAULT.limit()));
        RtpOptions options = new RtpOptions(
                Dscp.read(rtp),
                rtp.flag("rtcp", true),
                new PlayoutLimits((min + 19) / 20, (max + 19) / 20),
                (buffer.integer("data-ms", 20, most, 100) + 19) / 20,
                rtp.flag("iuup-initiator", true),
                rtp.flag("any-source-port", false),
                rtp.optional("nb-pcm-ms", Values.choice(new Integer[] {5, 20})).orElse(5));
        Config.PortRange ports = ports(rtp);
        return new Config.Rtp(
                ports,
                options,
                rtp.integer("timeout-s", 0, 86_400, 60),
                rtp.integer("max-calls", 0, 1_000_000, Integer.MAX_VALUE),
                multiplex(rtp, options, ports.address(), threads),
                osmux(rtp, ports.address(), threads));
    }

    private Config.@Nullable Osmux osmux(Section rtp, InetAddress address, int threads) {
        if (!rtp.mentions("osmux")) {
            return null;
        }
        Section osmux = rtp.section("osmux", "port", "batch-factor");
        return new Config.Osmux(
                sharedPort(osmux, address, threads), osmux.integer("batch-factor", 1, OsmuxChunk.MAX_FRAMES, 4));
    }

    private Config.@Nullable Multiplex multiplex(Section rtp, RtpOptions options, InetAddress address, int threads) {
        if (!rtp.mentions("multiplex")) {
            return null;
        }
        Section multiplex = rtp.section("multiplex", "port", "compression");
        if (!options.rtcp()) {
            rtp.report("multiplex", "needs 'rtcp', by which each call agrees on it");
        }
        return new Config.Multiplex(sharedPort(multiplex, address, threads), multiplex.flag("compression", true));
    }

    /** Reads the first loop's port, and takes that of every loop. */
    private int sharedPort(Section format, InetAddress address, int threads) {
        int first = format.required("port", Values.integer(2, 0xfffe), 0);
        if (first % 2 != 0) {
            format.report("port", "must be even");
        } else if (SharedPorts.number(first, threads - 1) > 0xffff) {
            format.report("port", "leaves no room for the next even ports, one for each of " + threads + " 'threads'");
        }
        for (int loop = 0; loop < threads && format.isSound("port"); loop++) {
            used.listen(new InetSocketAddress(address, SharedPorts.number(first, loop)), format, "port");
        }
        return first;
    }

    private Optional<Config.FixedCall> call(Section call, ServiceOptions speech) {
        List<Endpoint> endpoints = MediaReader.endpoints(call);
        endpoints.forEach(endpoint -> used.connect(endpoint, call, "endpoint"));
        InetSocketAddress listen = call.required("listen", Values::socketAddress, Values.UNREAD_ADDRESS);
        used.listen(listen, call, "listen");
        InetSocketAddress mgw = call.required("mgw", Values.peerOf(listen.getAddress()), Values.UNREAD_ADDRESS);
        MediaSpec media = MediaReader.media(call, endpoints, speech);
        List<Integer> subcircuits = MediaReader.subcircuits(call, media, Subcircuits.lowest(endpoints.size()));
        CallSpec spec = new CallSpec(endpoints, subcircuits, media, mgw, ConnectionMode.SENDRECV, null);
        return endpoints.isEmpty() ? Optional.empty() : Optional.of(new Config.FixedCall(spec, listen));
    }
}
