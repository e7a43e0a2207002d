package org.traugw.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.traugw.gateway.abis.tunnel.TimeslotPort;

/** Keeps the downlink of many timeslots in a file, so that it can be decoded when that no longer competes with the gateway. */
final class DownlinkSpool implements AutoCloseable {
    /** Small, so that writing one holds the generator up for microseconds only. */
    private static final int BLOCK = 1 << 14;

    private static final int HEADER = 4;

    private final FileChannel file;
    private final List<TimeslotPort> tracks = new ArrayList<>();

    /** Pieces of a track number, a length and that many octets. A length of 0 ends the block. */
    private final ByteBuffer block = ByteBuffer.allocateDirect(BLOCK);

    DownlinkSpool(Path path) throws IOException {
        file = FileChannel.open(
                path,
                StandardOpenOption.CREATE,
                StandardOpenOption.TRUNCATE_EXISTING,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    /** Takes who is to hear a track in the end, and returns its number. */
    int addTrack(TimeslotPort listener) {
        tracks.add(listener);
        return tracks.size() - 1;
    }

    void write(int track, byte[] octets, int offset, int count) {
        if (block.remaining() < count + 2 * HEADER) {
            endBlock();
        }
        block.putChar((char) track).putChar((char) count).put(octets, offset, count);
    }

    private void endBlock() {
        try {
            block.putInt(0).clear();
            while (block.hasRemaining()) {
                file.write(block);
            }
            block.clear();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Plays each track to its listener. */
    void check() throws IOException {
        endBlock();
        byte[] octets = new byte[BLOCK];
        for (long at = 0; file.read(block.clear(), at) == BLOCK; at += BLOCK) {
            block.flip();
            for (int track = block.getChar(), count; (count = block.getChar()) > 0; track = block.getChar()) {
                block.get(octets, 0, count);
                tracks.get(track).receive(octets, 0, count);
            }
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
