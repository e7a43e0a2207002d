package org.traugw.gateway.wire;

import java.util.Arrays;
import org.traugw.codec.Amr;

/**
 * A view of an Osmux chunk: one to eight AMR frames of one call and one frame type. A datagram is a run of chunks, whose
 * lengths follow from their headers. The frames are those of RFC 4867's octet-aligned form, without CMR and ToC.
 *
 * <pre>
 * | M:1 type:2 frames-1:3 F:1 Q:1 | sequence:8 | circuit:8 | FT:4 CMR:4 | frames |
 * </pre>
 */
public final class OsmuxChunk {
    /** What is found where a chunk should be. After any but a sound one, the rest of the datagram has no known bounds. */
    public enum Form {
        SOUND,
        CUT,
        UNKNOWN_TYPE
    }

    public static final int HEADER = 4;
    public static final int MAX_FRAMES = 8;
    public static final int MAX_FRAME_OCTETS = 31;
    public static final int CIRCUITS = 256;

    // AMR's frame types beyond the speech modes
    public static final int SID = 8;
    public static final int NO_DATA = 15;

    /** The CMR and the one entry of the ToC, with which an octet-aligned payload begins (RFC 4867 4.4). */
    public static final int PAYLOAD_HEADER = 2;

    private static final int SPEECH = 1;
    private static final int DUMMY = 2;
    private static final int SID_OCTETS = 5;

    private byte[] data = {};
    private int start;

    /** Points at the chunk that starts at {@code at}, and may reach to {@code limit}. */
    public Form wrap(byte[] datagram, int at, int limit) {
        data = datagram;
        start = at;
        if (limit - at < HEADER) {
            return Form.CUT;
        } else if ((type() != SPEECH && type() != DUMMY) || frameOctets(frameType()) < 0) {
            return Form.UNKNOWN_TYPE;
        }
        return end() <= limit ? Form.SOUND : Form.CUT;
    }

    /** Returns the length of a frame, or -1 for a type that narrowband AMR does not have. */
    public static int frameOctets(int frameType) {
        return switch (frameType) {
            case SID -> SID_OCTETS;
            case NO_DATA -> 0;
            default -> Amr.isMode(frameType) ? (Amr.speechBits(frameType) + 7) / 8 : -1;
        };
    }

    /** Writes the header of a chunk of speech. */
    public static void writeHeader(
            byte[] out, int at, boolean marker, int frames, boolean good, int sequence, int circuit) {
        out[at] = (byte) ((marker ? 0x80 : 0) | (SPEECH << 5) | ((frames - 1) << 2) | (good ? 1 : 0));
        out[at + 1] = (byte) sequence;
        out[at + 2] = (byte) circuit;
    }

    /** Completes such a header. */
    public static void writeModes(byte[] out, int at, int frameType, int request) {
        out[at + 3] = (byte) ((frameType << 4) | request);
    }

    /** Writes a dummy chunk of the shortest kind, and returns its length. */
    public static int writeDummy(byte[] out, int circuit) {
        int length = HEADER + frameOctets(0);
        Arrays.fill(out, 0, length, (byte) 0);
        out[0] = DUMMY << 5;
        out[2] = (byte) circuit;
        return length;
    }

    /** Writes one of its frames as an octet-aligned payload, and returns the payload's length. */
    public int writePayload(int index, byte[] out, int at) {
        int octets = frameOctets(frameType());
        out[at] = (byte) (request() << 4);
        out[at + 1] = (byte) ((frameType() << 3) | (isGood() ? 4 : 0));
        System.arraycopy(data, start + HEADER + index * octets, out, at + PAYLOAD_HEADER, octets);
        return PAYLOAD_HEADER + octets;
    }

    public boolean marker() {
        return data[start] < 0;
    }

    private int type() {
        return (data[start] >> 5) & 3;
    }

    /** Tells whether it only keeps the path open. */
    public boolean isDummy() {
        return type() == DUMMY;
    }

    public int frames() {
        return ((data[start] >> 2) & 7) + 1;
    }

    /** Returns the frame quality indicator. */
    public boolean isGood() {
        return (data[start] & 1) != 0;
    }

    public int sequence() {
        return data[start + 1] & 0xff;
    }

    public int circuit() {
        return data[start + 2] & 0xff;
    }

    public int frameType() {
        return (data[start + 3] >> 4) & 15;
    }

    /** Returns the CMR. */
    public int request() {
        return data[start + 3] & 15;
    }

    /** Returns where the next chunk starts. */
    public int end() {
        return start + HEADER + frames() * frameOctets(frameType());
    }
}
