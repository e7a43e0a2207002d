package org.traugw.gateway.abis.tunnel;

import java.nio.ByteBuffer;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** A way to put E1 frames into datagrams. It is the same in both directions, and may keep state for each. */
public interface Encapsulation {
    /** What {@link #locate} returns for a datagram that is not of this encapsulation. */
    int MALFORMED = -1;

    /** What {@link #locate} returns for a datagram that is not of the size that the two ends have agreed on. */
    int WRONG_SIZE = -2;

    /** Takes datagrams as they arrive, and returns how many frames one holds. {@link #position} then tells where. */
    int locate(byte[] data, int length);

    /** Returns the number of the first frame of the datagram last located. Only differences have a meaning. */
    long position();

    /** Takes located datagrams in the order of their frames, and hands the octets to the timeslots' ports. */
    void unpack(byte[] data, int length, int frames);

    /** Tells every port that frames are missing. */
    void lose(int frames);

    /** Writes a datagram with the ports' next frames, and returns its length. */
    int pack(int frames, byte[] out);

    /** Returns the frames that the next datagram is to have, given those that are configured or else the peer's. */
    default int nextFrames(int wanted) {
        return Math.min(wanted, maxFrames());
    }

    /** Hears how many frames a datagram is configured to have, or with null that it follows the peer. */
    default void setPacketFrames(@Nullable Integer frames) {}

    /** Returns the frames to put in a datagram until the peer has shown its own choice. */
    default int usualFrames() {
        return E1.PERIOD;
    }

    /** Tells whether the peer is an E1's own clock, which never pauses, so that what is overdue will come or is lost. */
    default boolean isSynchronous() {
        return false;
    }

    /** Hears that the peer has fallen silent. */
    default void silent() {}

    /** Carries these timeslots from now on. The numbering goes on in both directions. */
    void setPorts(SortedMap<Integer, TimeslotPort> ports);

    /** Sets the payload type of the RTP that it sends, if it sends any; or with null takes the peer's. */
    default void setPayloadType(@Nullable Integer payloadType) {}

    /** Writes its numbering in both directions, for the process that takes over. */
    void save(ByteBuffer out);

    void resume(ByteBuffer in);

    /** Leaves out the numbers of the datagrams of a size that so many frames fill, and returns the frames in those. */
    int skip(int frames, int size);

    /** Forgets the last session. */
    default void reset() {}

    /** Returns how many timeslots it carries. */
    default int timeslots() {
        return 1;
    }

    /** Returns the most frames that a datagram can hold. */
    int maxFrames();
}
