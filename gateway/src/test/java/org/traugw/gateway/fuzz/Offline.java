package org.traugw.gateway.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameDecoder;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.Integrity;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.codec.payload.IuUp;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.codec.procedure.Service;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.IuUpPeer;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.ScriptedBts;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.tools.convert.DownlinkConversion;
import org.traugw.gateway.tools.convert.Output;
import org.traugw.gateway.tools.files.SpeechFile;
import org.traugw.gateway.tools.files.WavReader;
import org.traugw.gateway.tools.inspect.Inspection;
import org.traugw.gateway.tools.inspect.LapdPcap;

/** The parsers that need no network. */
final class Offline {
    private static Path folder;

    /** In the octet that says how a packet is taken, it chooses AMR-WB. */
    static final int WIDEBAND = 0x40;

    private Offline() {}

    /** Whatever a format makes of a payload must go into a TRAU frame that is sound. */
    static void payloads(byte[] input) {
        Packets.split(input, (how, payload) -> {
            Codec codec = (how & WIDEBAND) != 0 ? Codec.AMR_WB : Codec.values()[how & 7];
            PayloadFormat.values()[(how >> 3) & 7]
                    .mapping(codec)
                    .ifPresent(mapping -> mapping.unpack(
                            payload,
                            0,
                            payload.length,
                            new TrafficFrame(),
                            (frame, i, n) -> encode(frame, how < 0x80 ? Rate.KBIT_16 : Rate.KBIT_8)));
        });
    }

    private static void encode(TrafficFrame traffic, Rate rate) {
        FrameEncoder encoder = new FrameEncoder(rate, Direction.DOWNLINK);
        if (encoder.carries(traffic.codec())) {
            TrauFrame frame = new TrauFrame(rate);
            Service.of(traffic.codec(), ServiceOptions.DEFAULT.within(rate)).downlink(traffic);
            encoder.encode(traffic, frame);
            assertThat(new FrameDecoder(rate, Direction.DOWNLINK).decode(frame, traffic))
                    .isEqualTo(Integrity.INTACT);
        }
    }

    /** PDUs get their CRCs put right, unless the input says not to. */
    static void iuUp(byte[] input) {
        IuUp entity = new IuUp(pdu -> {}, event -> {});
        long[] millis = {0};
        Packets.split(input, (how, pdu) -> {
            Codec codec = (how & WIDEBAND) != 0 ? Codec.AMR_WB : Codec.values()[how & 3];
            if (pdu.length >= 4 && how < 0x80) {
                IuUpPeer.seal(pdu);
            }
            PayloadMapping mapping = entity.mapping(codec);
            mapping.unpack(pdu, 0, pdu.length, new TrafficFrame(), (frame, i, n) -> {
                mapping.pack(frame, new byte[PayloadMapping.MAX_OCTETS], 0);
                encode(frame, Rate.KBIT_16);
            });
            entity.request((how >> 2) & 7);
            entity.tick(millis[0] += 300);
            if ((how & 0x20) != 0) {
                entity.initialise(codec, ModeSet.ALL);
            }
        });
    }

    /** A capture, a recording, hex, or a file of speech. */
    static void file(byte[] input) throws IOException {
        OutputStream nowhere = OutputStream.nullOutputStream();
        try {
            InputStream in = new ByteArrayInputStream(input);
            SpeechFile speech = SpeechFile.byContent(in).orElse(null);
            if (WavReader.isWav(in)) {
                WavReader wav = new WavReader(in, "");
                for (int frames = 0; wav.next(new short[160]); frames++) {
                    assertThat(frames).isLessThan(input.length);
                }
            } else if (speech != null) {
                new DownlinkConversion(speech.codec(), Rate.KBIT_16, speech.format(), Output.hex(nowhere))
                        .convert(speech.reader(in, ""));
            } else {
                Inspection.run(
                        in,
                        "",
                        new Inspection.Options(
                                null,
                                null,
                                input.length % 2 == 0,
                                input.length % 3 == 0,
                                input.length % 5 < 2,
                                new LapdPcap(nowhere)),
                        nowhere);
            }
        } catch (InputException e) {
            assertThat(e.getMessage()).isNotBlank();
        }
    }

    static void config(byte[] input) {
        String text = new String(input, StandardCharsets.UTF_8);
        try {
            // It must not make us read this machine's files.
            ConfigFile.parse(text.replace("file", "name").replace("\\", ""));
        } catch (InputException e) {
            assertThat(e.getMessage()).isNotBlank().doesNotContain("Exception:");
        }
    }

    /** Lines get their checksums put right, unless they start with a digit. */
    static void journal(byte[] input) throws IOException {
        if (folder == null) {
            folder = Files.createDirectories(
                    Path.of(System.getProperty("jdk.net.hosts.file")).resolveSibling("state"));
        }
        StringBuilder text = new StringBuilder();
        new String(input, StandardCharsets.UTF_8).lines().forEach(line -> {
            CRC32 crc = new CRC32();
            crc.update(line.getBytes(StandardCharsets.UTF_8));
            text.append(line.matches("\\d.*") ? "" : "%08x ".formatted(crc.getValue()))
                    .append(line)
                    .append('\n');
        });
        Files.write(folder.resolve("calls.journal"), text.toString().getBytes(StandardCharsets.UTF_8));
        try (Rig rig = new Rig(Rig.CLEARMODE + "rtp: {ports: 16000-16019}")) {
            rig.resume(folder);
            new ScriptedBts(rig.network).send(2, Frames.speech(Codec.AMR, 1));
            rig.gateway.calls().status();
        }
    }
}
