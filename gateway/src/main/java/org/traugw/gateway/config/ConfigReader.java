package org.traugw.gateway.config;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.call.CallSpec;
import org.traugw.gateway.call.RtpOptions;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.rtp.PlayoutLimits;

/** Reads the top level of a configuration. */
final class ConfigReader {
    private static final InetAddress LOOPBACK = Values.host("127.0.0.1");
    private static final int HTTP_PORT = 9460;

    private final Claims claims = new Claims();

    private ConfigReader() {}

    static Config read(JsonNode document) {
        return new ConfigReader()
                .config(Section.root(document, "http", "threads", "rtp", "speech", "tunnels", "calls"));
    }

    private Config config(Section root) {
        Config.Http http = http(root.section("http", "listen"));
        int threads = root.integer("threads", 1, 256, Runtime.getRuntime().availableProcessors());
        Config.Rtp rtp = rtp(root.section("rtp", "dscp", "rtcp", "jitter-buffer"));
        ServiceOptions speech = MediaReader.speech(root.section("speech", MediaReader.speechKeys()));

        List<TunnelConfig> tunnels = new ArrayList<>();
        for (Section section : root.sections("tunnels", TunnelReader.keys())) {
            tunnels.add(TunnelReader.read(section, claims));
        }
        if (!root.mentions("tunnels")) {
            throw root.error("tunnels", "is required");
        }

        List<Config.FixedCall> calls = new ArrayList<>();
        for (Section section : root.sections("calls", MediaReader.callKeys("endpoint", "listen", "mgw"))) {
            calls.add(call(section, speech));
        }
        return new Config(http, threads, rtp, speech, List.copyOf(tunnels), List.copyOf(calls));
    }

    private static Config.Http http(Section http) {
        InetSocketAddress listen =
                http.optional("listen", Values::socketAddress).orElse(new InetSocketAddress(LOOPBACK, HTTP_PORT));
        return new Config.Http(listen, http.has("listen"));
    }

    private static Config.Rtp rtp(Section rtp) {
        Section buffer = rtp.section("jitter-buffer", "min-ms", "max-ms");
        int most = 20 * PlayoutLimits.MAX_LIMIT;
        int min = buffer.integer("min-ms", 0, most - 40, 20 * PlayoutLimits.DEFAULT.reserve());
        int max = buffer.integer("max-ms", min + 40, most, Math.max(min + 40, 20 * PlayoutLimits.DEFAULT.limit()));
        return new Config.Rtp(new RtpOptions(
                rtp.integer("dscp", 0, 63, SocketProfile.DSCP_EF),
                rtp.flag("rtcp", true),
                new PlayoutLimits((min + 19) / 20, (max + 19) / 20)));
    }

    private Config.FixedCall call(Section call, ServiceOptions speech) {
        Endpoint endpoint = call.required("endpoint", Endpoint::parse);
        claims.connect(endpoint, call, "endpoint");
        InetSocketAddress listen = call.required("listen", Values::socketAddress);
        claims.listen(listen, call, "listen");
        InetSocketAddress mgw = call.required("mgw", Values.peerOf(listen.getAddress()));
        return new Config.FixedCall(new CallSpec(endpoint, MediaReader.media(call, endpoint, speech), mgw), listen);
    }
}
