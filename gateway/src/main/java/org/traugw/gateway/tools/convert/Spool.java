package org.traugw.gateway.tools.convert;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.gateway.tools.inspect.CaptureContents;
import org.traugw.gateway.tools.inspect.CaptureContents.Place;

/** Keeps a capture's frames and payloads in a temporary file, since only its end shows which of them are wanted. */
final class Spool implements CaptureContents.Listener, Closeable {
    /** An RTP payload; or a TRAU frame, which has neither type nor timestamp, and no octets if it is missing. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Item(long micros, int payloadType, int timestamp, byte[] octets) {}

    @FunctionalInterface
    interface Player {
        void play(Item item) throws IOException;
    }

    private final Path file;
    private final Predicate<Place> kept;
    private final DataOutputStream out;
    private final Map<Place, Integer> numbers = new HashMap<>();
    private long items;

    /** It deletes the file when it is closed. */
    Spool(Path file, Predicate<Place> kept) throws IOException {
        this.file = file;
        this.kept = kept;
        out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)));
    }

    @Override
    public void frame(Place place, long micros, @Nullable TrauFrame frame) {
        byte[] octets = new byte[frame == null ? 0 : frame.length()];
        if (frame != null) {
            frame.write(octets, 0);
        }
        payload(place, micros, 0, 0, octets);
    }

    @Override
    public void payload(Place place, long micros, int payloadType, int timestamp, byte[] payload) {
        if (!kept.test(place)) {
            return;
        }
        numbers.putIfAbsent(place, numbers.size());
        try {
            out.writeInt(numbers.getOrDefault(place, -1));
            out.writeLong(micros);
            out.writeByte(payloadType);
            out.writeInt(timestamp);
            out.writeChar(payload.length);
            out.write(payload);
            items++;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void replay(Place place, Player player) throws IOException {
        out.flush();
        int wanted = numbers.getOrDefault(place, -1);
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            for (long i = 0; i < items; i++) {
                int number = in.readInt();
                Item item = new Item(in.readLong(), in.readByte(), in.readInt(), in.readNBytes(in.readChar()));
                if (number == wanted) {
                    player.play(item);
                }
            }
        }
    }

    @Override
    public void close() throws IOException {
        try (out) {
            Files.deleteIfExists(file);
        }
    }
}
