package org.traugw.gateway.tools.inspect;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.data.DataBlock;
import org.traugw.codec.data.Ra0;
import org.traugw.codec.data.Ra1;
import org.traugw.codec.data.Ra1DoublePrime;
import org.traugw.codec.data.RlpFinder;
import org.traugw.codec.data.RlpFrame;
import org.traugw.codec.data.V110Frame;
import org.traugw.gateway.text.Names;

/** Adds to each frame's fields what a data call carried in it. Nothing signals the service, so the frames must tell. */
final class DataCall {
    /** The M1 bits of transparent data alternate for a while too, but not so many times in a row. */
    private static final int ALTERNATIONS_FOR_RLP = 8;

    /** A slip makes one M1 bit repeat; so many end non-transparent data. */
    private static final int REPEATS_FOR_TRANSPARENT = 3;

    private static final int NO_BIT = -1;

    private enum Service {
        UNKNOWN,
        TRANSPARENT,
        NON_TRANSPARENT
    }

    private final boolean listing;
    private final TextSample startStopText = new TextSample();
    private final TextSample rlpText = new TextSample();
    private final Ra0 ra0 = new Ra0(startStopText);
    private final RlpFinder finder = new RlpFinder();
    private final RlpLink link = new RlpLink(rlpText);
    private final StringBuilder userBits = new StringBuilder();
    private long previous = V110Frame.IDLE;
    private boolean everTransparent;

    // At 14.4 kbit/s.
    private Service service = Service.UNKNOWN;
    private int lastM1 = NO_BIT;
    private int alternations;
    private int repeats;

    DataCall(boolean listing) {
        this.listing = listing;
    }

    /** Takes the content of a TRAU or A-TRAU frame. */
    void traffic(TrafficFrame frame, Map<String, Object> fields) {
        if (frame.frameClass() != FrameClass.DATA) {
            gap();
        } else if (frame.codec() == Codec.DATA_14400) {
            block(frame, fields);
        } else {
            int kbits = frame.codec() == Codec.DATA_9600 ? 16 : 8;
            v110(Arrays.copyOf(frame.bits(), kbits / 4), V110Frame.IDLE, kbits, fields);
        }
    }

    /** Takes V.110 frames at an intermediate rate, with the one that follows them, or an idle one if it is not known. */
    void v110(long[] contents, long following, int kbits, Map<String, Object> fields) {
        for (int i = 0; i < contents.length; i++) {
            long content = contents[i];
            long next = i + 1 < contents.length ? contents[i + 1] : following;
            Ra1 layout = Ra1.of(content);
            if (listing) {
                fields.merge("e", binary(V110Frame.eBits(content), 7), DataCall::join);
            }
            // E1 to E3 stay the same in transparent data, while in the other E2 and E3 count.
            if (layout != null && (layout == Ra1.of(previous) || layout == Ra1.of(next))) {
                service(Service.TRANSPARENT, layout.userRate(kbits), fields);
                int status = Ra1.status(content);
                status(status, Ra1.SA, Ra1.SB, Ra1.X, fields);
                if (listing) {
                    fields.merge("status", binary(status, 8), DataCall::join);
                }
                user(layout.read(content), layout.dataBits());
                finder.reset();
            } else {
                if (counts(previous, content) || counts(content, next)) {
                    service(Service.NON_TRANSPARENT, Ra1.BIT_4800.userRate(kbits), fields);
                }
                ra0.reset();
                RlpFrame rlp = finder.quarter(content);
                if (rlp != null) {
                    link.describe(rlp, fields);
                }
            }
            previous = content;
        }
        carried(fields);
    }

    /** Takes whole frames of 48 or 56 kbit/s. */
    void octets(Ra1DoublePrime form, byte[] octets, Map<String, Object> fields) {
        service(Service.TRANSPARENT, form.userRate(), fields);
        for (int at = 0; at < octets.length; at += form.octets()) {
            if (form == Ra1DoublePrime.KBIT_48) {
                int status = Ra1DoublePrime.status(octets, at);
                status(status, Ra1DoublePrime.SA, Ra1DoublePrime.SB, Ra1DoublePrime.X, fields);
            }
            user(form.read(octets, at), form.dataBits());
        }
        carried(fields);
    }

    /** Takes note of a frame that is missing, damaged or not data. */
    void gap() {
        previous = V110Frame.IDLE;
        lastM1 = NO_BIT;
        alternations = 0;
        ra0.reset();
        finder.reset();
    }

    /** Takes note that the next frame may be another call's. */
    void end() {
        gap();
        service = Service.UNKNOWN;
        link.reset();
    }

    Summary.@Nullable Text text() {
        Summary.Text text = rlpText.summary();
        return text == null && everTransparent ? startStopText.summary() : text;
    }

    private void block(TrafficFrame frame, Map<String, Object> fields) {
        int mBits = DataBlock.mBits(frame);
        RlpFrame rlp = finder.half(frame);
        follow(mBits & DataBlock.M1, rlp != null && rlp.hasGoodFcs());
        service(service, 14_400, fields);
        fields.put("m", binary(mBits, 2));
        if (service != Service.NON_TRANSPARENT) {
            for (int at = 0; at < DataBlock.DATA_BITS; at += 32) {
                user(frame.bits()[at / 64] >>> (32 - at % 64), 32);
            }
        } else if (rlp != null) {
            link.describe(rlp, fields);
        }
        carried(fields);
    }

    /** M1 alternates in non-transparent data (TS 48.020 table 9). */
    private void follow(int m1, boolean goodFcs) {
        boolean repeated = m1 == lastM1;
        alternations = repeated || lastM1 == NO_BIT ? 0 : Math.min(alternations + 1, ALTERNATIONS_FOR_RLP);
        lastM1 = m1;
        if (goodFcs || alternations == ALTERNATIONS_FOR_RLP) {
            service = Service.NON_TRANSPARENT;
            repeats = 0;
        } else if (repeated && (service != Service.NON_TRANSPARENT || ++repeats == REPEATS_FOR_TRANSPARENT)) {
            service = Service.TRANSPARENT;
        }
    }

    private void service(Service found, int userRate, Map<String, Object> fields) {
        everTransparent |= found == Service.TRANSPARENT;
        if (found != Service.UNKNOWN) {
            fields.put("service", Names.label(found));
        }
        fields.put("user_rate", userRate);
    }

    private void user(long bits, int count) {
        ra0.push(bits, count);
        if (listing) {
            userBits.append(binary(bits, count));
        }
    }

    private void carried(Map<String, Object> fields) {
        if (!userBits.isEmpty()) {
            userBits.append("0".repeat(-userBits.length() & 3));
            StringBuilder hex = new StringBuilder();
            for (int at = 0; at < userBits.length(); at += 4) {
                hex.append(HexFormat.of().toLowHexDigit(Integer.parseInt(userBits, at, at + 4, 2)));
            }
            fields.put("data", hex.toString());
            userBits.setLength(0);
        }
        String text = startStopText.takeRecent() + rlpText.takeRecent();
        if (!text.isEmpty()) {
            fields.put("text", text);
        }
    }

    private static boolean counts(long first, long second) {
        return first != V110Frame.IDLE
                && second != V110Frame.IDLE
                && V110Frame.quarter(second) == (V110Frame.quarter(first) + 1) % 4;
    }

    private static void status(int status, int sa, int sb, int x, Map<String, Object> fields) {
        circuit("sa", status, sa, fields);
        circuit("sb", status, sb, fields);
        circuit("x", status, x, fields);
    }

    private static void circuit(String name, int status, int mask, Map<String, Object> fields) {
        String state = (status & mask) == 0 ? "on" : (status & mask) == mask ? "off" : "mixed";
        fields.merge(name, state, (before, now) -> before.equals(now) ? now : "mixed");
    }

    private static String binary(long bits, int count) {
        return Long.toBinaryString(bits | Long.MIN_VALUE).substring(64 - count);
    }

    private static Object join(Object first, Object second) {
        return first + "," + second;
    }
}
