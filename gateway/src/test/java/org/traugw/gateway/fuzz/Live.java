package org.traugw.gateway.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.codec.http.DefaultHttpHeaders;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.abis.tunnel.Cesopsn;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.control.api.Api;
import org.traugw.gateway.control.api.ReloadReport;
import org.traugw.gateway.control.http.Response;
import org.traugw.gateway.control.http.Router;
import org.traugw.gateway.media.transcode.CodecLibrary;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.LinkPacket;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.wire.LinkMessage;
import org.traugw.metrics.Tally;

/** Feeds one gateway on the simulated network, input after input, so that state builds up and leaks show. */
final class Live {
    static final List<String> FORMATS =
            List.of("standard", "octet-aligned", "tw-ts-001", "tw-ts-002", "tw-ts-006", "tw-ts-007", "iuup", "pcma");
    static final Live GATEWAY = new Live();

    private static final int LINK = 2430;

    private final Rig rig;
    private final Router router = new Router();
    private final BtsTimeslot[] timeslots = {new BtsTimeslot(), new BtsTimeslot()};
    private final Cesopsn line = new Cesopsn(List.of(timeslots), false, null, new Tally());
    private final Ccu[] ccus = new Ccu[FORMATS.size()];
    private int octets;
    private int frames;
    private short satopSequence;
    private int lapdOctets;
    private int gatewayClock;
    private int transaction = 900_000_000;

    private Live() {
        StringBuilder config = new StringBuilder("""
                mgcp:
                signalling:
                rtp: {ports: 16000-16019, timeout-s: 0, osmux: {port: 1984}}
                tunnels:
                  - {line: 1, type: clearmode, timeslots: [2], listen: 127.0.0.1:4000, peer: 127.0.0.1:4001}
                  - {line: 1, type: trau-rtp, timeslots: [3], subslot: su16-0, listen: 127.0.0.1:4002, peer: 127.0.0.1:4003}
                  - {line: 1, type: trau-rtp, timeslots: [4], subslot: su8-1, listen: 127.0.0.1:4004, peer: 127.0.0.1:4005}
                  - {line: 2, type: cesopsn, timeslots: [1, 2], listen: 127.0.0.1:4006, peer: 127.0.0.1:4007}
                  - {line: 3, type: cesopsn, timeslots: [1, 2], listen: 127.0.0.1:4008, peer: 127.0.0.1:4009}
                  - {line: 4, type: cesopsn, timeslots: [1, 2], rtp-header: true, listen: 127.0.0.1:4010, peer: 127.0.0.1:4011,
                     bsc: {type: clearmode, timeslots: [2], listen: 127.0.0.1:4016, peer: 127.0.0.1:4017}}
                  - {line: 5, type: octoi, account: a, timeslots: [2, 3], listen: 127.0.0.1:4012}
                  - {line: 6, type: octoi, account: a, timeslots: [2], listen: 127.0.0.1:4014, peer: 127.0.0.1:4015}
                  - {line: 7, type: clearmode, lapd: [1], listen: 127.0.0.1:4018, peer: 127.0.0.1:4019}
                  - {line: 8, type: satop, timeslots: [2], lapd: [1], listen: 127.0.0.1:4020, peer: 127.0.0.1:4021}
                  - {line: 9, type: satop, timeslots: [2], rtp-header: true, listen: 127.0.0.1:2142, peer: 127.0.0.1:4023,
                     label: 1, peer-label: 2}
                  - {line: 20, type: cesopsn, timeslots: [1], listen: 127.0.0.1:4100, peer: 127.0.0.1:4101}
                calls:
                """);
        List<String> endpoints = new ArrayList<>();
        List<String> formats = new ArrayList<>(FORMATS);
        IntStream.range(0, FORMATS.size()).forEach(i -> endpoints.add("2/s-" + (1 + i / 4) + "/su16-" + 2 * (i % 4)));
        endpoints.addAll(List.of("1/s-2/su16-0", "1/s-2/su8-2", "1/s-3/su16-0", "1/s-4/su8-1"));
        formats.addAll(List.of("standard", "tw-ts-006", "pcma", "iuup"));
        boolean transcodes = CodecLibrary.obstacle(null).isEmpty();
        for (int i = 0; i < endpoints.size(); i++) {
            config.append("  - {endpoint: ds/e1-%s, payload: %s, listen: 127.0.0.1:%d, mgw: 127.0.0.1:%d}%n"
                    .formatted(
                            endpoints.get(i),
                            transcodes ? formats.get(i) : formats.get(i).replace("pcma", "standard"),
                            5000 + 2 * i,
                            6000 + 2 * i));
        }
        rig = new Rig(config.toString());
        Api.install(router, rig.gateway, dryRun -> new ReloadReport(dryRun, List.of(), 0, List.of(), List.of()));
        rig.network.listen(LINK, this::fromGateway);
    }

    private void fromPeer(byte[] packet, int port) {
        rig.network.inject(packet, port + 1, port);
        rig.network.run(5);
    }

    /** The octets of a timeslot, or whole frames, in sound RTP. */
    void trau(byte[] input) {
        Packets.split(input, (how, content) -> {
            int tunnel = how % 3;
            int length = tunnel == 0 ? content.length : 60 - 20 * tunnel;
            int time = tunnel == 0 ? octets : 160 * frames++;
            octets += tunnel == 0 ? length + (how >= 0xf0 ? 160 : 0) : 0;
            String payload = HexFormat.of().formatHex(Arrays.copyOf(content, length));
            fromPeer(new Rtp(false, 97, 0, time, 1, payload).bytes(), 4000 + 2 * tunnel);
        });
    }

    /** RTP and RTCP for a call of each format, whose BTS runs the codec that the input chooses. */
    void rtp(byte[] input) {
        Packets.split(input, (how, packet) -> {
            int call = how & 7;
            Codec codec = (how & Offline.WIDEBAND) != 0 ? Codec.AMR_WB : Codec.values()[(how >> 3) & 7];
            SampleChecker silence = new SampleChecker(List.of(Frames.speech(codec, 0)));
            timeslots[call / 4].release(ccus[call]);
            ccus[call] = new Ccu(new SubSlot(Rate.KBIT_16, 2 * (call % 4)), 0, silence.facing(silence));
            timeslots[call / 4].activate(ccus[call]);
            int port = 2 * call + (how >> 7);
            rig.network.inject(packet, 6000 + port, 5000 + port);
            byte[] out = new byte[400];
            rig.network.inject(Arrays.copyOf(out, line.pack(160, out)), 4007, 4006);
            rig.network.run(20);
        });
    }

    /** Datagrams for two calls over Osmux, one of which returns what it gets, with pauses that the input chooses. */
    void osmux(byte[] input) {
        for (int circuit = 0; circuit < 2; circuit++) {
            String endpoint = "ds/e1-20/s-1/su16-" + 2 * circuit;
            if (rig.gateway.calls().at(Endpoint.parse(endpoint)).isEmpty()) {
                rig.ask(Mgcp.crcx(++transaction, endpoint, 2984, Mgcp.AMR)
                        .replace(
                                "M: sendrecv",
                                "X-Osmux: " + circuit + (circuit == 0 ? "\nM: sendrecv" : "\nM: loopback")));
            }
        }
        Packets.split(input, (how, datagram) -> {
            rig.network.inject(datagram, 2984 + (how >> 7), 1984);
            rig.network.run(20L * (how & 31));
        });
    }

    void mgcp(byte[] input) {
        rig.network.inject(input, 2727, 2427);
        rig.network.run(5);
    }

    void octoi(byte[] input) {
        Packets.split(input, (how, packet) -> {
            rig.network.inject(packet, how % 2 == 0 ? 7000 + how / 64 : 4015, how % 2 == 0 ? 4012 : 4014);
            rig.network.run(how >= 0xf8 ? 3100 : 4);
        });
    }

    void cesopsn(byte[] input) {
        Packets.split(input, (how, packet) -> fromPeer(packet, new int[] {4008, 4010, 4016, 4000}[how % 4]));
    }

    /** Packets of SAToP. Most of those without labels are numbered in turn, so that they reach the deframer. */
    void satop(byte[] input) {
        Packets.split(input, (how, packet) -> {
            if (how % 2 == 0 && how < 0xf0 && packet.length >= 4) {
                satopSequence += (short) (how >= 0xe0 ? 2 : 1);
                ByteBuffer.wrap(packet).putShort(2, satopSequence);
            }
            rig.network.inject(packet, how % 2 == 0 ? 4021 : 49154 + how / 0xf0, how % 2 == 0 ? 4020 : 2142);
            rig.network.run(1);
        });
    }

    /** The octets of a signalling timeslot, some of them lost, on a line that has its bsc-link. */
    void hdlc(byte[] input) {
        Packets.split(input, (how, content) -> {
            greet();
            fromPeer(new Rtp(false, 97, 0, lapdOctets, 1, HexFormat.of().formatHex(content)).bytes(), 4018);
            lapdOctets += content.length + (how >= 0xf0 ? 8 : 0);
        });
    }

    /** Messages of bsc-link, most of them with their echo put right. */
    void link(byte[] input) {
        Packets.split(input, (how, packet) -> {
            greet();
            if (how < 0xf0 && packet.length >= 12) {
                ByteBuffer.wrap(packet).putInt(8, gatewayClock);
            }
            rig.network.inject(packet, LINK + how % 2, 2429);
            rig.network.run(5);
        });
    }

    private void greet() {
        rig.network.inject(new LinkPacket(LinkPacket.HELLO, 0, gatewayClock, List.of("7:01")).bytes(), LINK, 2429);
        rig.network.run(0);
    }

    /** Whatever the input, bsc-link must be sent only what it can read. */
    private void fromGateway(byte[] data, int length, InetSocketAddress from, long now) {
        LinkMessage message = new LinkMessage();
        if (!LinkMessage.isVersionRefusal(data)) {
            assertThat(message.wrap(data, length)).isTrue();
            gatewayClock = message.clock();
        }
    }

    /** A method, a URL and a body, with a space between each. {@code ID} stands for the last call's. */
    void api(byte[] input) {
        String[] parts = (new String(input, StandardCharsets.UTF_8) + "  ").split(" ", 3);
        String id = rig.gateway
                .calls()
                .at(Endpoint.parse("ds/e1-3/s-1/su16-0"))
                .map(CallInfo::id)
                .orElse("");
        Response response = router.route(parts[0], parts[1].replace("ID", id), new DefaultHttpHeaders(), parts[2]);
        assertThat(response.status()).isNotEqualTo(500);
        rig.network.run(20);
    }
}
