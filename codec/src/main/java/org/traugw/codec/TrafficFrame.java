package org.traugw.codec;

/**
 * 20 ms of a traffic channel, free of both the TRAU frame that carried it and the RTP payload that will. Mutable, so
 * that a channel can use one instance for every frame.
 *
 * <p>What {@link #bits()} holds depends on the codec. Bits past the stated ones are undefined.
 *
 * <ul>
 *   <li>FR, EFR: the 260 or 244 bits in the order of RFC 3551, without the signature.
 *   <li>HR: the 112 bits in the order of RFC 5993.
 *   <li>AMR, AMR-WB: speech in the order of RFC 4867, or the 35 comfort noise bits of a SID.
 *   <li>Data up to 9.6 kbit/s: a V.110 frame in each of two or four longs, as a 1 and the 63 bits that are not its
 *       synchronisation pattern.
 *   <li>Data at 14.4 kbit/s: D1 to D288, M1, M2.
 * </ul>
 */
public final class TrafficFrame {
    private static final int WORDS = 5;

    private final long[] bits = new long[WORDS];
    private final Control control = new Control();
    private Codec codec = Codec.FR;
    private FrameClass frameClass = FrameClass.NO_DATA;
    private int mode = Amr.UNKNOWN;
    private int request = Amr.UNKNOWN;

    /** Makes an FR frame of the class {@code NO_DATA}. */
    public TrafficFrame() {}

    /** Starts a new frame, with no mode and no request. The bits and the control bits stay as they are. */
    public void start(Codec codec, FrameClass frameClass) {
        this.codec = codec;
        this.frameClass = frameClass;
        mode = Amr.UNKNOWN;
        request = Amr.UNKNOWN;
    }

    /** Takes over everything but the control bits, which belong to a link and not to its content. */
    public void copyFrom(TrafficFrame other) {
        codec = other.codec;
        frameClass = other.frameClass;
        mode = other.mode;
        request = other.request;
        System.arraycopy(other.bits, 0, bits, 0, WORDS);
    }

    public Codec codec() {
        return codec;
    }

    public FrameClass frameClass() {
        return frameClass;
    }

    public void setFrameClass(FrameClass frameClass) {
        this.frameClass = frameClass;
    }

    /** Returns AMR's codec mode indication (CMI), or {@link Amr#UNKNOWN}. */
    public int mode() {
        return mode;
    }

    public void setMode(int mode) {
        this.mode = mode;
    }

    /** Returns AMR's codec mode request (CMR), {@link Amr#NO_REQUEST} or {@link Amr#UNKNOWN}. */
    public int request() {
        return request;
    }

    public void setRequest(int request) {
        this.request = request;
    }

    /** Returns the frame's own five longs, to read or to write. */
    public long[] bits() {
        return bits;
    }

    public Control control() {
        return control;
    }
}
