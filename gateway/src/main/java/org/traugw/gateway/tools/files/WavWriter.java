package org.traugw.gateway.tools.files;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.media.transcode.SpeechDecoder;

/** Decodes speech frames into a WAV file of 16-bit PCM. A frame that cannot be decoded is silence. */
public final class WavWriter implements Closeable {
    static final int RATE = 8000;
    private static final int HEADER = 44;

    private final FileChannel file;
    private final OutputStream out;
    private final short[] pcm = new short[SpeechDecoder.SAMPLES];

    private @Nullable SpeechDecoder decoder;
    private long length;

    public WavWriter(Path path) throws IOException {
        file = FileChannel.open(
                path, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING);
        out = new BufferedOutputStream(Channels.newOutputStream(file));
        out.write(new byte[HEADER]);
    }

    public static boolean isNamed(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".wav");
    }

    /** Throws an {@link InputException} at speech that has no library. */
    public void write(TrafficFrame frame) throws IOException {
        boolean heard = frame.frameClass().isSpeech() || frame.frameClass().isSid();
        if (heard && (decoder == null || decoder.codec() != frame.codec())) {
            closeDecoder();
            decoder = new SpeechDecoder(frame.codec());
        }
        Arrays.fill(pcm, (short) 0);
        if (decoder != null && decoder.codec() == frame.codec()) {
            decoder.decode(frame, pcm);
        }
        write(pcm);
    }

    /** Writes sound as it is. */
    public void write(short[] samples) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(Short.BYTES * samples.length).order(ByteOrder.LITTLE_ENDIAN);
        buffer.asShortBuffer().put(samples);
        out.write(buffer.array());
        length += buffer.capacity();
    }

    private void closeDecoder() {
        if (decoder != null) {
            decoder.close();
        }
    }

    @Override
    public void close() throws IOException {
        closeDecoder();
        try (out) {
            out.flush();
            int stated = (int) Math.min(length, 0xffffffffL - HEADER);
            ByteBuffer header = ByteBuffer.allocate(HEADER).order(ByteOrder.LITTLE_ENDIAN);
            header.put(ascii("RIFF"))
                    .putInt(stated + HEADER - 8)
                    .put(ascii("WAVEfmt "))
                    .putInt(16);
            header.putShort((short) 1).putShort((short) 1).putInt(RATE).putInt(Short.BYTES * RATE);
            header.putShort((short) Short.BYTES).putShort((short) Short.SIZE);
            file.write(header.put(ascii("data")).putInt(stated).flip(), 0);
        }
    }

    private static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }
}
