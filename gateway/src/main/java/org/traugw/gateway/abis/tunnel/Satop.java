package org.traugw.gateway.abis.tunnel;

import static org.traugw.gateway.wire.e1.E1Frame.OCTETS;

import java.nio.ByteBuffer;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import org.traugw.metrics.Tally;

/**
 * SAToP over UDP (RFC 4553): a {@link FramedLine}'s bit stream, cut into payloads of one size. That need not be whole frames,
 * so the stream is counted in octets, and a packet stands for those of its frames of 32 octets that begin in it.
 */
public final class Satop extends Pseudowire {
    /** The size that every implementation must support (5.1). */
    private static final int USUAL_PAYLOAD = 256;

    /** The size never changes (5.1). More packets than this in a row of another size show a peer set up anew. */
    private static final int PACKETS_FOR_NEW_SIZE = 100;

    private final FramedLine line;

    private int size = USUAL_PAYLOAD;
    /** How many packets have had it. A size that few have had gives way sooner, as the first packet may be a stray. */
    private int packetsOfSize;

    private int otherSize;
    private int packetsOfOtherSize;
    private @Nullable Integer configuredFrames;

    // Of the packet last located
    private boolean located;
    private int sequence;
    private long firstOctet;

    /** The end of the last frame that we have begun to send. */
    private final byte[] unsent = new byte[OCTETS];

    private int unsentLength;

    public Satop(SortedMap<Integer, TimeslotPort> ports, boolean rtp, @Nullable Integer payloadType, Tally tally) {
        super(rtp, payloadType, tally);
        line = new FramedLine(ports, tally);
    }

    @Override
    public void setPorts(SortedMap<Integer, TimeslotPort> ports) {
        line.setPorts(ports);
    }

    @Override
    public void setPacketFrames(@Nullable Integer frames) {
        configuredFrames = frames;
    }

    /** The bits that CESoPSN has for its modifier and for fragments are ignored (4.3.1). */
    @Override
    public int locate(byte[] data, int length) {
        if (!wrap(data, length)) {
            return MALFORMED;
        }
        boolean sizeKnown = packetsOfSize > 0;
        // A packet that reports a fault stands for the agreed size, whatever it holds.
        boolean agreed = packet.hasCircuitFault() && (sizeKnown || !isPossibleSize(packet.length()));
        if (!agreed && !isPossibleSize(packet.length())) {
            return sizeKnown ? WRONG_SIZE : MALFORMED;
        }
        if (!agreed && !agreeOn(packet.length())) {
            return WRONG_SIZE;
        }
        firstOctet = located ? firstOctetOf(packet.sequence()) : 0;
        located = true;
        sequence = packet.sequence();
        return (int) (framesIn(firstOctet + size) - position());
    }

    private boolean isPossibleSize(int octets) {
        return octets >= OCTETS && octets <= maxFrames() * OCTETS;
    }

    private boolean agreeOn(int octets) {
        if (octets != size) {
            packetsOfOtherSize = octets == otherSize ? packetsOfOtherSize + 1 : 1;
            otherSize = octets;
            if (packetsOfOtherSize <= packetsOfSize) {
                return false;
            }
            // The packets up to this one are counted at the size that they had.
            firstOctet = firstOctetOf(packet.sequence());
            sequence = packet.sequence();
            size = octets;
            packetsOfSize = 0;
        }
        packetsOfSize = Math.min(PACKETS_FOR_NEW_SIZE, packetsOfSize + 1);
        packetsOfOtherSize = 0;
        return true;
    }

    private long firstOctetOf(int number) {
        return firstOctet + (long) (short) (number - sequence) * size;
    }

    /** Returns how many frames begin in so many octets. */
    private static long framesIn(long octets) {
        return Math.floorDiv(octets + OCTETS - 1, OCTETS);
    }

    @Override
    public long position() {
        return framesIn(firstOctet);
    }

    @Override
    public void unpack(byte[] data, int length, int frames) {
        wrap(data, length);
        noteArrival(data);
        long first = firstOctetOf(packet.sequence());
        line.expect(framesIn(first));
        if (packet.hasCircuitFault()) {
            line.fail(frames);
        } else {
            line.receive(first, data, packet.offset(), packet.length(), frames);
        }
    }

    @Override
    public void lose(int frames) {
        noteLoss(frames, size / OCTETS);
        line.lose(frames);
    }

    @Override
    public void silent() {
        super.silent();
        line.silent();
    }

    private int sizeToSend() {
        return configuredFrames == null ? size : Math.min(configuredFrames, maxFrames()) * OCTETS;
    }

    @Override
    public int nextFrames(int wanted) {
        return (int) framesIn(sizeToSend() - unsentLength);
    }

    /** Takes what {@link #nextFrames} has returned. */
    @Override
    public int pack(int frames, byte[] out) {
        int length = writeHeaders(out, sizeToSend(), frames);
        System.arraycopy(unsent, 0, out, payloadOffset(), unsentLength);
        line.transmit(out, payloadOffset() + unsentLength, frames);
        unsentLength += frames * OCTETS - sizeToSend();
        System.arraycopy(out, length, unsent, 0, unsentLength);
        return length;
    }

    @Override
    public int skip(int frames, int wanted) {
        int datagrams = (int) (((long) frames * OCTETS + unsentLength) / sizeToSend());
        long octets = (long) datagrams * sizeToSend() - unsentLength;
        int skipped = (int) framesIn(octets);
        unsentLength = (int) ((long) skipped * OCTETS - octets);
        skipNumbers(datagrams, skipped);
        line.skip(skipped);
        return skipped;
    }

    @Override
    public void save(ByteBuffer out) {
        super.save(out);
        out.putLong(firstOctet).putInt(sequence).putInt(size).putInt(packetsOfSize);
        line.save(out.putInt(unsentLength).put(unsent));
    }

    @Override
    public void resume(ByteBuffer in) {
        super.resume(in);
        located = true;
        firstOctet = in.getLong();
        sequence = in.getInt();
        int saved = in.getInt();
        size = isPossibleSize(saved) ? saved : USUAL_PAYLOAD;
        packetsOfSize = Math.min(PACKETS_FOR_NEW_SIZE, in.getInt());
        unsentLength = Math.floorMod(in.getInt(), OCTETS);
        line.resume(in.get(unsent));
    }

    @Override
    public int usualFrames() {
        return USUAL_PAYLOAD / OCTETS;
    }

    @Override
    public int timeslots() {
        return OCTETS;
    }

    /** It leaves room for the frame that runs over a packet's end. */
    @Override
    public int maxFrames() {
        return maxPayload() / OCTETS - 1;
    }
}
