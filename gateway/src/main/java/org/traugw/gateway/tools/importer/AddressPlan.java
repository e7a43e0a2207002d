package org.traugw.gateway.tools.importer;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.text.Names;

/** The sections {@code mgcp}, {@code signalling} and {@code rtp}, which put the gateway where osmo-mgw was. */
final class AddressPlan {
    private static final int SIGNALLING_PORT = 2429;

    /** osmo-mgw's settings for which the gateway has no key. */
    private static final List<String> LEFT_BEHIND = List.of(
            "domain",
            "call-agent ip",
            "number endpoints",
            "rtp ip-probing",
            "rtp keep-alive",
            "rtp force-ptime",
            "rtp socket-priority",
            "rtp-accept-all 1",
            "rtp-patch",
            "sdp audio",
            "sdp audio-payload",
            "loop 1");

    private static final int OSMUX_PORT = 1984;

    private record Range(int first, int last) {
        static final Range DEFAULT = new Range(16000, 19999);

        static Range read(VtyCommand command) {
            int first = command.number(0, 1, 0xfffd);
            // A call takes an even port and the next.
            return new Range(first, command.number(1, first + first % 2 + 1, 0xffff));
        }
    }

    private final BscSettings bsc;
    private final @Nullable VtyNode mgw;
    private final Draft draft;
    private final MgwClient client;
    private final Optional<Range> rtpPorts;
    private final UdpPorts ports;
    private final InetSocketAddress mgcp;

    /** Takes the {@code mgcp} block of osmo-mgw's file, if that was given. */
    AddressPlan(BscSettings bsc, @Nullable VtyNode mgw, Draft draft) {
        this.bsc = bsc;
        this.mgw = mgw;
        this.draft = draft;
        InetSocketAddress bound = mgw == null ? null : bound(mgw);
        client = MgwClient.choose(bsc, bound, draft);
        rtpPorts = setting("rtp port-range").map(Range::read);
        Range range = rtpPorts.orElse(Range.DEFAULT);
        ports = new UdpPorts(range.first, range.last);
        if (mgw != null && bound != null && !Addresses.clash(bound, client.remote())) {
            draft.warn(
                    mgw.header(),
                    "osmo-mgw listens at " + Addresses.format(bound) + ", but osmo-bsc sends to "
                            + Addresses.format(client.remote()) + "; the first is taken for 'mgcp.listen'");
        }
        mgcp = ports.take(bound == null ? client.remote() : narrowed(bound, client.remote()));
    }

    private static InetSocketAddress bound(VtyNode mgw) {
        return new InetSocketAddress(
                mgw.setting("bind ip")
                        .map(ip -> ip.address(0))
                        .orElse(new InetSocketAddress("0.0.0.0", 0).getAddress()),
                mgw.setting("bind port").map(port -> port.number(0, 1, 0xffff)).orElse(MgwClient.MGCP_PORT));
    }

    /** MGCP has no authentication, so a wildcard gives way to the one address that osmo-bsc uses. */
    private static InetSocketAddress narrowed(InetSocketAddress bound, InetSocketAddress used) {
        return bound.getAddress().isAnyLocalAddress()
                ? new InetSocketAddress(used.getAddress(), bound.getPort())
                : bound;
    }

    /** Returns the gateway's own address, as far as the files tell it. */
    InetAddress host() {
        return mgcp.getAddress();
    }

    UdpPorts ports() {
        return ports;
    }

    void write(List<LinePlan> lines) {
        Optional<String> allow = allow();
        String unreset = lines.stream()
                .filter(line -> !client.resets(line.number()))
                .map(line -> "'reset-endpoint ds/e1-" + line.number() + "/*'")
                .collect(Collectors.joining(", "));
        if (!unreset.isEmpty()) {
            draft.comment("So that a restarted osmo-bsc clears the calls that it has forgotten, give its MGW " + unreset
                    + ".");
        }
        draft.line("mgcp:");
        draft.line("  listen: " + Draft.value(Addresses.format(mgcp)));
        allow.ifPresent(draft::line);
        setting("force-realloc").filter(flag -> flag.is(0, "0")).ifPresent(flag -> draft.line("  evict: false"));

        List<LinePlan> signalled =
                lines.stream().filter(LinePlan::hasSignalling).toList();
        if (!signalled.isEmpty()) {
            String listen = Addresses.format(ports.choose(host(), SIGNALLING_PORT));
            draft.comment("Run this beside osmo-bsc, and start it first:");
            draft.example("traugw bsc-link --gateway " + shellWord(listen)
                    + signalled.stream()
                            .map(line -> " " + shellWord(line.number() + "=" + line.socket()))
                            .collect(Collectors.joining()));
            draft.line("signalling:");
            draft.line("  listen: " + Draft.value(listen));
            allow.ifPresent(draft::line);
        }
        writeRtp();
    }

    private static String shellWord(String text) {
        return text.matches("[\\w./:=-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }

    /** Returns the line that admits osmo-bsc, unless the default, loopback, does. */
    private Optional<String> allow() {
        InetAddress source = client.local();
        if (source == null && !host().isLoopbackAddress()) {
            draft.warn(
                    bsc.file().header(),
                    "its MGW has no 'local-ip', so osmo-bsc is taken to be on the gateway's host; if it is not, put its"
                            + " address in 'mgcp.allow' and 'signalling.allow'");
        }
        InetAddress allowed = source == null ? host() : source;
        return allowed.isLoopbackAddress() ? Optional.empty() : Optional.of("  allow: [" + value(allowed) + "]");
    }

    private void writeRtp() {
        InetAddress address = setting("rtp bind-ip")
                .or(() -> setting("rtp bind-ip-v6"))
                .map(ip -> ip.address(0))
                .orElse(host());
        InetAddress advertised = setting("local ip")
                .map(ip -> ip.address(0))
                .filter(ip -> !ip.isAnyLocalAddress())
                .orElse(address.isAnyLocalAddress() ? host() : address);
        String left = LEFT_BEHIND.stream()
                .filter(keywords -> setting(keywords).isPresent())
                .map(Names::quote)
                .collect(Collectors.joining(", "));
        if (!left.isEmpty()) {
            draft.comment("Not carried over from osmo-mgw, as the gateway has no such key: " + left + ".");
        }
        draft.line("rtp:");
        if (mgw == null) {
            draft.comment("A guess, without osmo-mgw.cfg: the core network's MGW must reach this address.");
        }
        draft.line("  address: " + value(address));
        if (!advertised.equals(address)) {
            draft.line("  advertise: " + value(advertised));
        }
        rtpPorts.ifPresent(range -> draft.line("  ports: " + range.first + "-" + range.last));
        setting("rtp ip-dscp").ifPresent(dscp -> draft.line("  dscp: " + dscp.number(0, 0, 63)));
        setting("rtcp-omit").ifPresent(omit -> draft.line("  rtcp: false"));
        setting("conn-timeout").ifPresent(seconds -> draft.line("  timeout-s: " + seconds.number(0, 0, 86_400)));
        if (bsc.osmux().isPresent()
                || setting("osmux on").or(() -> setting("osmux only")).isPresent()) {
            // The peer learns the port from the SDP, so an odd one can give way to the even one that the gateway needs.
            int port = setting("osmux port").map(it -> it.number(0, 2, 0xffff)).orElse(OSMUX_PORT) & ~1;
            draft.line("  osmux:");
            draft.line("    port: " + port);
            setting("osmux batch-factor").ifPresent(it -> draft.line("    batch-factor: " + it.number(0, 1, 8)));
        }
    }

    private Optional<VtyCommand> setting(String keywords) {
        return mgw == null ? Optional.empty() : mgw.setting(keywords);
    }

    private static String value(InetAddress address) {
        return Draft.value(NetUtil.toAddressString(address));
    }
}
