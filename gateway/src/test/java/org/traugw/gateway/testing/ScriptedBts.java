package org.traugw.gateway.testing;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.traugw.codec.Control;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameDecoder;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.FrameType;
import org.traugw.codec.frame.Integrity;
import org.traugw.codec.frame.TrauFrame;

/**
 * A BTS that sends just the bits it is told to, on {@code su16-0} of a clearmode tunnel. It keeps bits as text and finds
 * the downlink's frames with a regular expression, so that it shares no framing code with the gateway.
 */
public final class ScriptedBts {
    public static final String IDLE = "01".repeat(160);

    private static final Pattern FRAME = Pattern.compile("0{16}1(?=(.{15}1){18}.{11})");

    /** A downlink frame, the bit at which it started, and its first 316 bits. */
    public record Heard(int position, String bits, FrameType type, Integrity integrity, TrafficFrame traffic) {
        /** Returns control bits of the frame's first word by their number in the standard. */
        public String c(int first, int last) {
            return bits.substring(16 + first, 17 + last);
        }
    }

    private final SimulatedNetwork network;
    private final FrameEncoder encoder = new FrameEncoder(Rate.KBIT_16, Direction.UPLINK);
    private final List<byte[]> received;
    private String pending = "";
    private int packets;

    public ScriptedBts(SimulatedNetwork network) {
        this.network = network;
        received = network.listen(Rig.BTS);
    }

    public static String bits(TrauFrame frame) {
        return new BigInteger("1" + frame, 16).toString(2).substring(1);
    }

    public static String flip(String bits, int at) {
        return bits.substring(0, at) + (bits.charAt(at) == '0' ? '1' : '0') + bits.substring(at + 1);
    }

    public String encode(TrafficFrame traffic) {
        TrauFrame frame = new TrauFrame(Rate.KBIT_16);
        encoder.encode(traffic, frame);
        return bits(frame);
    }

    public void send(List<TrafficFrame> frames) {
        frames.forEach(frame -> send(encode(frame)));
    }

    public void send(int times, TrafficFrame frame, Consumer<Control> control) {
        for (int i = 0; i < times; i++) {
            frame.control().clear();
            control.accept(frame.control());
            send(encode(frame));
        }
    }

    public void send(int times, TrafficFrame frame) {
        send(times, frame, control -> {});
    }

    /** Sends bits in packets of 20 ms, and lets that much time pass for each. */
    public void send(String bits) {
        for (pending += bits; pending.length() >= 320; pending = pending.substring(320)) {
            ByteArrayOutputStream octets = new ByteArrayOutputStream();
            for (int i = 0; i < 320; i += 2) {
                octets.write((Integer.parseInt(pending.substring(i, i + 2), 2) << 6) | 0b010101);
            }
            String payload = HexFormat.of().formatHex(octets.toByteArray());
            network.inject(Rtp.frame(97, packets++, payload).bytes(), Rig.BTS, Rig.TUNNEL);
            network.run(20);
        }
    }

    public List<Rtp> packets() {
        return received.stream().map(Rtp::parse).toList();
    }

    /** Returns every bit of the downlink so far. */
    public String downlinkBits() {
        StringBuilder bits = new StringBuilder();
        for (Rtp packet : packets()) {
            for (byte octet : packet.octets()) {
                bits.append((octet >> 7) & 1).append((octet >> 6) & 1);
            }
        }
        return bits.toString();
    }

    public List<Heard> downlink() {
        String bits = downlinkBits();
        FrameDecoder decoder = new FrameDecoder(Rate.KBIT_16, Direction.DOWNLINK);
        return FRAME.matcher(bits)
                .results()
                .map(match -> {
                    String own = bits.substring(match.start(), match.start() + 316);
                    TrauFrame frame = new TrauFrame(Rate.KBIT_16);
                    frame.read(new BigInteger("1" + own + "1111", 2).toByteArray(), 1);
                    TrafficFrame traffic = new TrafficFrame();
                    Integrity integrity = decoder.decode(frame, traffic);
                    return new Heard(match.start(), own, decoder.type(), integrity, traffic);
                })
                .toList();
    }

    public Heard last() {
        List<Heard> frames = downlink();
        return frames.get(frames.size() - 1);
    }

    /** Returns the lengths of the downlink's frames that are not 320 bits, with the time alignment field of each. */
    public List<String> adjustments() {
        List<Heard> frames = downlink();
        List<String> found = new ArrayList<>();
        for (int i = 0; i + 1 < frames.size(); i++) {
            int length = frames.get(i + 1).position - frames.get(i).position;
            if (length != 320) {
                found.add(frames.get(i).c(6, 11) + ":" + length);
            }
        }
        return found;
    }
}
