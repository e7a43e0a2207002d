package org.traugw.codec.payload;

import org.traugw.codec.TrafficFrame;

/** Turns the traffic frames of one codec into RTP payloads of one format, and back. */
public interface PayloadMapping {
    /** No packed payload is longer. */
    int MAX_OCTETS = 160;

    /** What {@link #unpack} returns for a payload that breaks its format. */
    int MALFORMED = -1;

    /** Receives the frames of a payload. */
    @FunctionalInterface
    interface FrameSink {
        /** Takes one of {@code count} frames: the one that lies {@code index} times 20 ms after the timestamp. */
        void accept(TrafficFrame frame, int index, int count);
    }

    /** Writes the payload for one frame, and returns its length: 0 if the format has none for such a frame. */
    int pack(TrafficFrame frame, byte[] out, int offset);

    /** As {@link #pack(TrafficFrame, byte[], int)}, telling a format that numbers its frames which 20 ms these are. */
    default int pack(TrafficFrame frame, long number, byte[] out, int offset) {
        return pack(frame, out, offset);
    }

    /** Tells whether AMR's No_Data is worth a packet even when it brings no new mode request. */
    default boolean sendsNoData() {
        return false;
    }

    /**
     * Reads a payload, using {@code frame} for each of its frames in turn.
     *
     * @return the number of frames; or {@link #MALFORMED}, and then the sink has been given none
     */
    int unpack(byte[] in, int offset, int length, TrafficFrame frame, FrameSink sink);

    /**
     * Stands for 20 ms without a payload, in a format whose frames run across payloads, and gives the frame for them. A
     * format whose payloads stand alone gives none.
     *
     * @return the number of frames, which include any that had been kept back, or that the last payload gave ahead
     */
    default int miss(TrafficFrame frame, FrameSink sink) {
        return 0;
    }
}
