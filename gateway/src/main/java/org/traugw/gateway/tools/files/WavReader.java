package org.traugw.gateway.tools.files;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.media.transcode.G711;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Inputs;

/** Reads a WAV file of 8 kHz, in 16-bit PCM or G.711, 20 ms at a time. Its channels are mixed. */
public final class WavReader {
    private static final int PCM = 1;
    private static final int A_LAW = 6;
    private static final int MU_LAW = 7;
    private static final int EXTENSIBLE = 0xfffe;
    private static final int MAX_FORMAT = 64;
    private static final int MAX_CHANNELS = 8;

    private final InputStream in;
    private final String name;
    private @Nullable G711 law;
    private int channels;
    private long left;

    public WavReader(InputStream in, String name) throws IOException {
        this.in = in;
        this.name = name;
        try {
            in.skipNBytes(12);
            while (true) {
                String chunk = new String(in.readNBytes(4), StandardCharsets.ISO_8859_1);
                left = Integer.toUnsignedLong(read(4).getInt());
                if (chunk.equals("data") && channels > 0) {
                    // A recorder that is interrupted leaves the length at 0.
                    left = left == 0 ? Long.MAX_VALUE : left;
                    return;
                }
                int used = chunk.equals("fmt ") ? (int) Math.min(left, MAX_FORMAT) : 0;
                if (used > 0) {
                    format(read(used));
                }
                in.skipNBytes(left + left % 2 - used);
            }
        } catch (EOFException | BufferUnderflowException | IndexOutOfBoundsException e) {
            throw new InputException(name + ": the WAV file ends before its samples", e);
        }
    }

    public static boolean isWav(InputStream in) throws IOException {
        return new String(Inputs.peek(in, 12), StandardCharsets.ISO_8859_1).matches("(?s)RIFF....WAVE");
    }

    private void format(ByteBuffer format) {
        int encoding = format.getChar(format.getChar(0) == EXTENSIBLE ? 24 : 0);
        channels = format.getChar(2);
        law = encoding == A_LAW ? G711.A_LAW : encoding == MU_LAW ? G711.MU_LAW : null;
        boolean known = law != null || (encoding == PCM && format.getChar(14) == Short.SIZE);
        if (!known || format.getInt(4) != WavWriter.RATE || channels < 1 || channels > MAX_CHANNELS) {
            throw new InputException(name
                    + ": expected 8000 Hz in 16-bit PCM or G.711; 'sox IN.wav -r 8000 -c 1 -b 16 OUT.wav' makes that");
        }
    }

    /** Fills the array, with silence after the last sample, and returns false if there was none. */
    public boolean next(short[] pcm) throws IOException {
        int block = channels * (law == null ? Short.BYTES : 1);
        ByteBuffer samples = read((int) Math.min(left, (long) pcm.length * block));
        left -= samples.remaining();
        int count = samples.remaining() / block;
        for (int i = 0; i < pcm.length; i++) {
            int sum = 0;
            for (int channel = 0; channel < channels && i < count; channel++) {
                sum += law == null ? samples.getShort() : law.expand(samples.get());
            }
            pcm[i] = (short) (sum / channels);
        }
        return count > 0;
    }

    private ByteBuffer read(int count) throws IOException {
        return ByteBuffer.wrap(in.readNBytes(count)).order(ByteOrder.LITTLE_ENDIAN);
    }
}
