package org.traugw.gateway.media.osmux;

import org.traugw.codec.Amr;
import org.traugw.gateway.wire.OsmuxChunk;
import org.traugw.gateway.wire.RtpPacket;

/** Gathers one call's frames into chunks, until its batch goes out. */
final class ChunkWriter {
    private final byte[] chunks = new byte[OsmuxChunk.MAX_FRAMES * (OsmuxChunk.HEADER + OsmuxChunk.MAX_FRAME_OCTETS)];
    private int length;
    private int frames;
    private int sequence = -1;
    private int nextTimestamp;

    // Of the last chunk
    private int start;
    private int chunkFrames;
    private int frameType;
    private boolean good;
    private boolean marker;

    /** Tells whether a packet has a frame to send. An older peer gives up a whole datagram at a chunk of NO_DATA. */
    static boolean carries(RtpPacket packet) {
        return frameType(packet) != OsmuxChunk.NO_DATA;
    }

    private static int frameType(RtpPacket packet) {
        return (packet.data()[packet.offset() + 1] >> 3) & 15;
    }

    /** Takes an octet-aligned packet of one frame. There must be fewer than {@link OsmuxChunk#MAX_FRAMES} so far. */
    void add(RtpPacket packet, int circuit) {
        byte[] data = packet.data();
        int type = frameType(packet);
        boolean isGood = (data[packet.offset() + 1] & 4) != 0;
        boolean follows = packet.timestamp() == nextTimestamp;
        // Without timestamps, only the marker can tell the peer that speech goes on after a gap.
        boolean marked = packet.marker() || (!follows && Amr.isMode(type));
        if (frames == 0 || marked || !follows || type != frameType || isGood != good) {
            start = length;
            length += OsmuxChunk.HEADER;
            sequence++;
            chunkFrames = 0;
            frameType = type;
            good = isGood;
            marker = marked;
        }
        int octets = OsmuxChunk.frameOctets(type);
        System.arraycopy(data, packet.offset() + OsmuxChunk.PAYLOAD_HEADER, chunks, length, octets);
        length += octets;
        frames++;
        nextTimestamp = packet.timestamp() + RtpPacket.FRAME;
        OsmuxChunk.writeHeader(chunks, start, marker, ++chunkFrames, good, sequence, circuit);
        OsmuxChunk.writeModes(chunks, start, type, (data[packet.offset()] >> 4) & 15);
    }

    int frames() {
        return frames;
    }

    byte[] chunks() {
        return chunks;
    }

    int length() {
        return length;
    }

    void clear() {
        length = 0;
        frames = 0;
    }
}
