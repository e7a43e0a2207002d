package org.traugw.gateway.fuzz;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.gateway.abis.octoi.TdmData;
import org.traugw.gateway.abis.tunnel.Cesopsn;
import org.traugw.gateway.abis.tunnel.Clearmode;
import org.traugw.gateway.abis.tunnel.Encapsulation;
import org.traugw.gateway.abis.tunnel.Satop;
import org.traugw.gateway.abis.tunnel.TimeslotPort;
import org.traugw.gateway.abis.tunnel.TrauRtp;
import org.traugw.gateway.media.PayloadTypes;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.testing.E1Line;
import org.traugw.gateway.testing.HdlcText;
import org.traugw.gateway.testing.LinkPacket;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.Wrapped;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.tools.sim.Samples;
import org.traugw.gateway.wire.pcap.PcapWriter;
import org.traugw.metrics.Tally;

/** Sound inputs to start from. */
final class Seeds {
    private Seeds() {}

    private static List<byte[]> texts(String... texts) {
        return Stream.of(texts)
                .map(text -> text.getBytes(StandardCharsets.UTF_8))
                .toList();
    }

    private static List<byte[]> hex(String... packets) {
        return Stream.of(packets).map(HexFormat.of()::parseHex).toList();
    }

    private static BtsTimeslot timeslot(Codec codec, SubSlot subSlot) {
        SampleChecker checker = new SampleChecker(Samples.random(codec, subSlot.rate()));
        checker.play(100);
        BtsTimeslot timeslot = new BtsTimeslot();
        timeslot.activate(new Ccu(subSlot, 0, checker.facing(checker)));
        return timeslot;
    }

    /** Returns the first packets of a tunnel. */
    private static List<byte[]> packets(Encapsulation tunnel, int frames, int count) {
        byte[] out = new byte[SocketProfile.MAX_DATAGRAM];
        return Stream.generate(() -> Arrays.copyOf(out, tunnel.pack(frames, out)))
                .limit(count)
                .toList();
    }

    private static List<byte[]> payloadsOf(List<byte[]> packets) {
        return packets.stream().map(packet -> Rtp.parse(packet).octets()).toList();
    }

    static List<byte[]> trau() {
        List<byte[]> seeds = new ArrayList<>();
        for (Codec codec : Codec.values()) {
            for (SubSlot subSlot : List.of(new SubSlot(Rate.KBIT_16, 0), new SubSlot(Rate.KBIT_8, 2))) {
                if (new FrameEncoder(subSlot.rate(), Direction.UPLINK).carries(codec)) {
                    seeds.add(Packets.join(
                            0, payloadsOf(packets(new Clearmode(timeslot(codec, subSlot), null), 160, 4))));
                    TrauRtp whole = new TrauRtp(timeslot(codec, subSlot), subSlot, null);
                    seeds.add(Packets.join(3 - subSlot.rate().width(), payloadsOf(packets(whole, 160, 50))));
                }
            }
        }
        return seeds;
    }

    private static List<byte[]> eachFormat(BiFunction<Codec, PayloadFormat, Integer> how, boolean inRtp) {
        List<byte[]> seeds = new ArrayList<>();
        for (Codec codec : Codec.values()) {
            for (PayloadFormat format : PayloadFormat.values()) {
                format.mapping(codec, Direction.DOWNLINK).ifPresent(mapping -> {
                    List<byte[]> packets = new ArrayList<>();
                    for (int i = 0; i < 3; i++) {
                        byte[] out = new byte[PayloadMapping.MAX_OCTETS];
                        byte[] payload = Arrays.copyOf(
                                out, mapping.pack(Samples.of(codec).get(i), out, 0));
                        packets.add(
                                inRtp
                                        ? Rtp.frame(
                                                        PayloadTypes.of(codec, format),
                                                        i,
                                                        HexFormat.of().formatHex(payload))
                                                .bytes()
                                        : payload);
                    }
                    seeds.add(Packets.join(how.apply(codec, format), packets));
                });
            }
        }
        return seeds;
    }

    static List<byte[]> payloads() {
        return eachFormat(
                (codec, format) -> 8 * format.ordinal() + (codec == Codec.AMR_WB ? Offline.WIDEBAND : codec.ordinal()),
                false);
    }

    static List<byte[]> rtp() {
        List<byte[]> seeds = eachFormat((codec, format) -> 8 * codec.ordinal() + format.ordinal(), true);
        seeds.add(Packets.join(
                23,
                List.of(
                        Rtp.frame(8, 0, "d5".repeat(160)).bytes(),
                        Rtp.frame(101, 1, "058a0320").bytes())));
        seeds.add(Packets.join(0x80, hex("81c8000c" + "00000001".repeat(12) + "81ca000200000001" + "01016100")));
        return seeds;
    }

    static List<byte[]> osmux() {
        String frame = "5a".repeat(12);
        return List.of(
                Packets.join(4, hex("ad00000f" + frame.repeat(4) + "ad00010f" + frame.repeat(4), "2101000f" + frame)),
                Packets.join(9, hex("a500018f26c783681e26c783681e" + "210100ff", "3d02007f" + "5a".repeat(8 * 31))),
                Packets.join(0x80, hex("40000000" + "00".repeat(12) + "21000702" + frame)));
    }

    static List<byte[]> iuUp() {
        String initialisation = "e000df99160051673c01270000820000001710000300";
        return List.of(
                Packets.join(
                        2,
                        hex(
                                initialisation,
                                "0100e3ff" + "55".repeat(31),
                                "0201c1b326c783681e",
                                "e111528b0380",
                                "e212b69904")),
                Packets.join(
                        0x20,
                        hex(
                                "",
                                "e410f400",
                                "00000000" + "d5".repeat(33),
                                "01010000" + "55".repeat(6),
                                "e511a8000300")));
    }

    static List<byte[]> mgcp() {
        String endpoint = "ds/e1-3/s-1/su16-0";
        return texts(
                Mgcp.crcx(1, endpoint, 6000, Mgcp.AMR + "\na=fmtp:112 mode-set=0,2; tw-ts-006=1"),
                Mgcp.crcx(
                        2,
                        "ds/e1-3/s-2/su8-1",
                        6000,
                        "8 101 96\na=rtpmap:101 telephone-event/8000\na=rtpmap:96 VND.3GPP.IUFP/16000"),
                Mgcp.crcx(8, endpoint, 6000, "121 120\na=rtpmap:121 red/8000/1\na=fmtp:121 120/120/120"),
                "CRCX 3 " + endpoint
                        + "@mgw MGCP 1.0\nC: 1\nL: p:20, a:GSM;AMR, fmtp:\"octet-align=1\", nt:IN\nM: recvonly\nX-Osmo-IGN: C\n",
                "MDCX 4 " + endpoint + "@mgw MGCP 1.0\nC: 1a\nI: 1\nM: loopback\n" + Mgcp.sdp(6002, "3"),
                "AUEP 5 ds/e1-3/*@mgw MGCP 1.0\nF: A,I\n.\nAUCX 6 " + endpoint
                        + "@mgw MGCP 1.0\nI: 1\nF: C,M,L,P,LC,RC\n",
                Mgcp.crcx(8, endpoint, 6000, Mgcp.AMR).replace("M: ", "X-Osmux: 3\nM: "),
                "DLCX 7 ds/e1-3/*@mgw MGCP 1.0\n");
    }

    private static List<byte[]> tdmData() {
        TimeslotPort port = timeslot(Codec.FR, new SubSlot(Rate.KBIT_16, 0));
        return packets(new TdmData(new TreeMap<>(Map.of(2, port))), 32, 20);
    }

    static List<byte[]> octoi() {
        String introduction = "0000000161" + "00".repeat(83);
        List<byte[]> seeds = new ArrayList<>();
        for (int side = 0; side < 2; side++) {
            List<byte[]> session = new ArrayList<>(hex(
                    "010" + (3 + side) + introduction, "01000001", "0105" + "41".repeat(68), "0106" + "31".repeat(42)));
            session.addAll(tdmData());
            seeds.add(Packets.join(side, session));
        }
        return seeds;
    }

    private static List<byte[]> cesopsn(boolean rtp) {
        List<TimeslotPort> ports = List.of(
                timeslot(Codec.AMR, new SubSlot(Rate.KBIT_16, 0)),
                timeslot(Codec.DATA_9600, new SubSlot(Rate.KBIT_16, 2)));
        return packets(new Cesopsn(ports, rtp, null, new Tally()), 40, 20);
    }

    static List<byte[]> cesopsn() {
        return List.of(
                Packets.join(0, cesopsn(false)),
                Packets.join(1, cesopsn(true)),
                Packets.join(2, packets(new Clearmode(new BtsTimeslot(), null), 80, 4)));
    }

    /** Each is long enough to find the frame in. */
    static List<byte[]> satop() {
        SortedMap<Integer, TimeslotPort> ports =
                new TreeMap<>(Map.of(2, timeslot(Codec.AMR, new SubSlot(Rate.KBIT_16, 0))));
        byte[] plain = new E1Line(false).next(128);
        return List.of(
                Packets.join(0, packets(new Satop(ports, false, null, new Tally()), 8, 15)),
                Packets.join(1, packets(new Satop(ports, true, null, new Tally()), 8, 15)),
                Packets.join(0, E1Line.packets(E1Line.without(plain, 0, 77), 188)));
    }

    static List<byte[]> hdlc() {
        return Stream.of("fa037f", "0203" + "ff7e".repeat(131))
                .map(frame -> Packets.join(
                        0, List.of(HdlcText.octets(HdlcText.framed(frame).repeat(2)))))
                .toList();
    }

    static List<byte[]> link() {
        return List.of(Packets.join(
                0,
                List.of(
                        new LinkPacket(LinkPacket.HELLO, 1, 0, List.of("7:01", "8:00")).bytes(),
                        new LinkPacket(LinkPacket.FRAMES, 1, 0, List.of("7:fa037f", "7:" + "ff".repeat(264))).bytes(),
                        new LinkPacket(LinkPacket.WELCOME, 1, 0, List.of("7:02")).bytes())));
    }

    static List<byte[]> api() {
        return texts(
                "POST /api/v1/calls {\"endpoint\":\"ds/e1-3/s-1/su16-0\",\"codec\":\"amr\",\"mgw\":\"127.0.0.1:6000\",\"amr-mode-set\":[0,2]}",
                "POST /api/v1/calls {\"endpoint\":[\"ds/e1-3/s-2/su16-0\",\"ds/e1-3/s-2/su16-2\"],\"codec\":\"data9600\"}",
                "PATCH /api/v1/calls/ID {\"payload\":\"iuup\",\"mode\":\"sendonly\",\"payload-type\":97,\"codec\":null}",
                "PATCH /api/v1/calls/ID {\"endpoint\":[\"ds/e1-3/s-1/su16-0\",\"ds/e1-3/s-1/su16-4\"],\"subcircuits\":[2,0],\"codec\":\"data9600\",\"redundancy\":3}",
                "POST /api/v1/calls/ID/captures {\"seconds\":1}",
                "GET /api/v1/captures/1",
                "DELETE /api/v1/calls/ID",
                "GET /api/v1/subslots?line=3",
                "PUT /api/v1/subslots/3/1/su8-0/oam {\"data\":\"" + "ab".repeat(15) + "\"}");
    }

    private static byte[] pcap(List<byte[]> packets) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (PcapWriter writer = new PcapWriter(file)) {
            for (int i = 0; i < packets.size(); i++) {
                writer.write(5000L * i, FreePorts.at(1), FreePorts.at(2), packets.get(i), packets.get(i).length);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return file.toByteArray();
    }

    /** Returns captures with each wrapping and with fragments, and a signalling timeslot, one of them compressed. */
    private static List<byte[]> wrapped() {
        String udp = Wrapped.udp(1, 2, "80030001" + "55".repeat(20));
        List<String> packets = new ArrayList<>();
        for (boolean ipv6 : new boolean[] {false, true}) {
            Wrapped.fragments(ipv6, 17, 1, udp, 16).forEach(fragment -> packets.add(Wrapped.ethernet(fragment)));
        }
        byte[] fragments = Wrapped.pcap(1, 1000, packets);
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(compressed)) {
            out.write(fragments);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return List.of(
                Wrapped.pcap(
                        1,
                        1000,
                        Stream.of(Wrapped.values())
                                .map(each -> each.around(Wrapped.ipv4(17, udp)))
                                .toList()),
                fragments,
                compressed.toByteArray(),
                HdlcText.octets(HdlcText.framed("fa037f") + HdlcText.framed("020300000821010a")));
    }

    static List<byte[]> files() {
        SubSlot subSlot = new SubSlot(Rate.KBIT_16, 0);
        List<byte[]> frames = packets(new TrauRtp(timeslot(Codec.DATA_14400, subSlot), subSlot, null), 160, 8);
        List<byte[]> seeds = new ArrayList<>(List.of(
                pcap(tdmData()),
                pcap(cesopsn(false)),
                pcap(frames),
                pcap(packets(new Clearmode(timeslot(Codec.DATA_4800, subSlot), null), 160, 8)),
                trau().get(0)));
        seeds.addAll(wrapped());
        seeds.addAll(texts("#!AMR-WB\n|tLabcde"));
        seeds.addAll(texts("# a call\n" + Rtp.parse(frames.get(0)).payload() + "\nNULL\n", "#!AMR\n|Dabcde"));
        seeds.addAll(hex(
                // pcapng with one packet of Ethernet, VLAN, IPv6 and UDP
                "0a0d0d0a1c0000004d3c2b1a01000000ffffffffffffffff1c000000" + "010000001400000001000000ffff000014000000"
                        + "06000000680000000000000000000000000000004800000048000000" + "00".repeat(12) + "8100000186dd"
                        + "60000000000e1140" + "00".repeat(32) + "00010002000e0000" + "010000010000" + "68000000",
                "52494646000000005741564566" + "6d74201000000001000100401f0000803e000002001000"
                        + "646174610400000001020304"));
        return seeds;
    }

    static List<byte[]> config() {
        return texts(
                Rig.CLEARMODE + Rig.call("codec: amr, payload: iuup, amr-mode-set: [0-2, 7], payload-type: 97"),
                """
                http: {listen: "[::1]:${PORT:-9460}", token: abc}
                mgcp: {listen: localhost:2427, allow: [10.0.0.0/8, "::1"], evict: no}
                rtp: {address: 0.0.0.0, advertise: 127.0.0.1, ports: 2000-2100, jitter-buffer: {min-ms: 0, max-ms: 80}}
                log: {format: json, level: warn}
                state: {directory: /var/lib/traugw}
                transcoding: {threads: 1, max-calls: 3}
                speech: &options {amr-max-mode: 4, idle-frames: true}
                tunnels:
                  - {line: 2, type: octoi, account: a, timeslots: [2-5], listen: 127.0.0.1:1,
                     bsc: {type: cesopsn, listen: 127.0.0.1:2, peer: 127.0.0.1:3, rtp-header: true}}
                """,
                """
                rtp: {dscp: &mark af41}
                tunnels:
                  - &a {line: 010, type: octoi, account: &name 0042, timeslots: &ts [2-5], listen: 127.0.0.1:1}
                  - &b {<<: *a, line: 0x2, account: b, dscp: *mark}
                  - <<: [*b, *a]
                    line: 3
                    account: c
                    timeslots: *ts
                    bsc: {type: octoi, account: *name, listen: 127.0.0.1:2, peer: 127.0.0.1:3}
                """,
                "a: &a [x, x, x]\nb: &b [*a, *a, *a]\nc: &c {<<: {d: *b}, e: [*b, *b]}\ntunnels: &t [*c, *c, *t]\n",
                "{\"tunnels\": [{\"line\": 1, \"type\": \"trau-rtp\", \"timeslots\": 3, \"subslot\": \"su8-1\","
                        + " \"listen\": \"127.0.0.1:4\", \"peer\": \"127.0.0.1:5\"}]}");
    }

    static List<byte[]> journal() {
        try (InputStream in = Seeds.class.getResourceAsStream("/journal/version-1.journal")) {
            return texts(new String(in.readAllBytes(), StandardCharsets.UTF_8).replaceAll("(?m)^\\w{8} ", ""));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
