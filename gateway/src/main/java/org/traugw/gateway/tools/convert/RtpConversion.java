package org.traugw.gateway.tools.convert;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.IuUpSdus;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.gateway.media.PayloadTypes;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.media.transcode.G711;
import org.traugw.gateway.tools.inspect.CaptureContents.Encoding;
import org.traugw.gateway.wire.RtpPacket;

/** Puts a call's captured RTP payloads where their timestamps say, as a receiver with an endless buffer would. */
final class RtpConversion implements Spool.Player {
    private static final int SAMPLE_MICROS = 125;

    /** G.711 has no mapping. */
    private record Reader(Encoding encoding, @Nullable PayloadMapping mapping) {}

    private final List<Reader> readers;
    private final TrafficWriter writer;
    private final TrafficFrame traffic = new TrafficFrame();
    private final TrafficFrame nothing = new TrafficFrame();
    private Spool.@Nullable Item last;

    // In samples at 8 kHz: where the last packet belongs, and where the output has got to.
    private long position;
    private long written;

    RtpConversion(List<Encoding> encodings, TrafficWriter writer) {
        this.writer = writer;
        readers = encodings.stream()
                .map(encoding -> new Reader(
                        encoding,
                        encoding.codec() == null
                                ? null
                                : encoding.format()
                                        .mapping(encoding.codec(), opposite(writer.direction()))
                                        .orElseThrow()))
                .toList();
    }

    /** A mapping is named after what its end sends, and here it receives. */
    private static Direction opposite(Direction direction) {
        return direction == Direction.UPLINK ? Direction.DOWNLINK : Direction.UPLINK;
    }

    /** A call may change its codec and keep its payload type, so each reader of the type is tried. */
    @Override
    public void play(Spool.Item packet) throws IOException {
        for (Reader reader : readers) {
            if (reader.encoding().payloadType() == packet.payloadType() && read(reader, packet)) {
                return;
            }
        }
    }

    private boolean read(Reader reader, Spool.Item packet) throws IOException {
        PayloadFormat format = reader.encoding().format();
        long start = locate(packet, PayloadTypes.clockRate(reader.encoding().codec(), format));
        byte[] payload = packet.octets();
        PayloadMapping mapping = reader.mapping();
        if (mapping == null && format.isIuUp()) {
            int samples = IuUpSdus.samplesIn(payload);
            if (samples == 0) {
                return false;
            }
            writeSamples(start, G711.of(format), Arrays.copyOfRange(payload, payload.length - samples, payload.length));
        } else if (mapping == null) {
            writeSamples(start, G711.of(format), payload);
        } else if (mapping.unpack(
                        payload, 0, payload.length, traffic, (frame, i, count) -> write(start, frame, i, count))
                <= 0) {
            return false;
        }
        last = packet;
        position = start;
        return true;
    }

    private long locate(Spool.Item packet, int clockRate) {
        if (last == null) {
            return 0;
        }
        int byTimestamp = (packet.timestamp() - last.timestamp()) / (clockRate / RtpSession.CLOCK_RATE);
        long byClock = (packet.micros() - last.micros()) / SAMPLE_MICROS;
        long tolerance = CaptureConversion.LONGEST_JITTER_MICROS / SAMPLE_MICROS;
        // Timestamps that go back, or run far ahead of the capture's clock, have been set anew.
        long step = byTimestamp < -tolerance || byTimestamp > Math.max(0, byClock) + tolerance
                ? Math.max(0, byClock)
                : byTimestamp;
        return position + Math.min(step, CaptureConversion.LONGEST_PAUSE_MICROS / SAMPLE_MICROS);
    }

    private void write(long start, TrafficFrame frame, int index, int count) {
        // Some senders stamp a packet with its time of sending, so less than a whole frame is no gap.
        long missing = (start + (long) index * RtpPacket.FRAME - written) / RtpPacket.FRAME;
        boolean redundant = missing < 0 && index < count - 1 && frame.codec().isSpeech();
        try {
            for (; missing > 0; missing--) {
                nothing.start(frame.codec(), FrameClass.NO_DATA);
                write(nothing, null);
            }
            if (!redundant) {
                write(frame, frame.codec());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void write(TrafficFrame frame, @Nullable Codec codec) throws IOException {
        writer.write(frame, codec);
        written += RtpPacket.FRAME;
    }

    private void writeSamples(long start, G711 law, byte[] payload) throws IOException {
        int missing = start - written < payload.length ? 0 : (int) (start - written);
        short[] samples = new short[missing + payload.length];
        for (int i = 0; i < payload.length; i++) {
            samples[missing + i] = law.expand(payload[i]);
        }
        writer.write(samples);
        written += samples.length;
    }
}
