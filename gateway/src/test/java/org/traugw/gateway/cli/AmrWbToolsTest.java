package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;

/** AMR-WB in the commands, against vo-amrwbenc, opencore-amr and Wireshark. */
class AmrWbToolsTest {
    private static final int SAMPLES = 320;
    private static final int FRAMES = 120;
    private static final int TONE_FRAMES = 60;

    private static final int LOW_HERTZ = 500;

    /** Above what a narrowband codec can carry. */
    private static final int HIGH_HERTZ = 5000;

    /** The main part of an uplink frame at 15.85 kbit/s, from a second reading of TS 48.060. */
    private static final String MAIN_PART =
            "0000a80483779c1485b694f580138cc99d31d243cff2e8c9cbcfe8c6daadfa8eb841a822856cfa8f";

    @TempDir
    Path folder;

    private Path file(String name, List<String> lines) throws IOException {
        return Files.write(folder.resolve(name), lines);
    }

    private static NativeLibrary library(String name) {
        try {
            return NativeLibrary.getInstance(name);
        } catch (UnsatisfiedLinkError e) {
            Outside.missing(name + " is missing");
            throw e;
        }
    }

    /** Returns vo-amrwbenc's file of two tones, in each mode in turn, and then of silence with DTX. */
    private Path encoded() throws IOException {
        NativeLibrary encoder = library("libvo-amrwbenc.so.0");
        Pointer state = encoder.getFunction("E_IF_init").invokePointer(new Object[0]);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes("#!AMR-WB\n".getBytes(StandardCharsets.US_ASCII));
        for (int frame = 0; frame < FRAMES; frame++) {
            short[] pcm = new short[SAMPLES];
            for (int i = 0; frame < TONE_FRAMES && i < SAMPLES; i++) {
                pcm[i] = (short) (4000 * (Math.sin(angle(LOW_HERTZ, i)) + Math.sin(angle(HIGH_HERTZ, i))));
            }
            byte[] out = new byte[64];
            Object[] arguments = {state, Math.min(2, frame / 20), pcm, out, 1};
            file.write(out, 0, encoder.getFunction("E_IF_encode").invokeInt(arguments));
        }
        encoder.getFunction("E_IF_exit").invokeVoid(new Object[] {state});
        return Files.write(folder.resolve("tones.awb"), file.toByteArray());
    }

    private static double angle(int hertz, int sample) {
        return 2 * Math.PI * hertz * sample / 16_000;
    }

    private static double amplitude(short[] pcm, int hertz) {
        double real = 0;
        double imaginary = 0;
        for (int i = 0; i < SAMPLES; i++) {
            real += pcm[i] * Math.cos(angle(hertz, i));
            imaginary += pcm[i] * Math.sin(angle(hertz, i));
        }
        return 2 * Math.hypot(real, imaginary) / SAMPLES;
    }

    /** Returns the TRAU frames of the tones. AMR-WB's downlink frames read as uplink frames too. */
    private Path trauFrames() throws IOException {
        return file("frames", traugw("convert", "downlink", encoded()).lines());
    }

    /** The frames come from a second reading of TS 48.060, and are no recording. */
    @ParameterizedTest
    @CsvSource({
        "0000a804831ffffffff4f8219643a268dca8d155f73e948ff7d09f7fffffffffffffffffffffffff,"
                + "f004b6a8bff799c5458cb618ace54984e3c450",
        "0000a804833fff73c140db62cf45871aa675e10ac3e7a1e2cd09d6c8a3e0d5ffffffffffffffffff,"
                + "f00cd6432ded2351013ab3a96d07b9d12b8a005b420e550e00",
        "0000a80483579c1485b694f58811e2348b0dce568e12855ede7ab82cb2aa87e9ab388441b60aafdf,"
                + "f014c76939b57f3d11013cb2396537830b912292a7a00805053f411aa3e35640f168",
        "0000a804801ffffffffac87fffffffdefc45ffffffffffffffffffffffffffffffffffffffffffff," + "204cffffbdf112"
    })
    void framesGiveTheirPayloads(String frame, String payload) throws IOException {
        assertThat(traugw("convert", "uplink", "--payload", "octet-aligned", file("frame", List.of(frame)))
                        .lines())
                .containsExactly(payload);
    }

    @Test
    void anEncodersFileSurvivesTheTrauFrames() throws IOException {
        Path back = folder.resolve("back.awb");
        traugw("convert", "uplink", "-o", back, trauFrames()).output();

        assertThat(back).hasSameBinaryContentAs(folder.resolve("tones.awb"));
    }

    @Test
    void aDecoderHearsTheTonesAndThenThePause() throws IOException {
        NativeLibrary decoder = library("libopencore-amrwb.so.0");
        Pointer state = decoder.getFunction("D_IF_init").invokePointer(new Object[0]);
        List<short[]> sound = new ArrayList<>();
        for (String payload : traugw("convert", "uplink", "--payload", "octet-aligned", trauFrames())
                .lines()) {
            short[] pcm = new short[SAMPLES];
            byte[] frame = Arrays.copyOf(HexFormat.of().parseHex(payload.substring(2)), 64);
            decoder.getFunction("D_IF_decode").invokeVoid(new Object[] {state, frame, pcm, 0});
            sound.add(pcm);
        }
        decoder.getFunction("D_IF_exit").invokeVoid(new Object[] {state});

        for (int frame : new int[] {15, 35, 55}) {
            assertThat(amplitude(sound.get(frame), LOW_HERTZ)).isBetween(2000.0, 6000.0);
        }
        // The lower modes spend all their bits on the low tone.
        assertThat(amplitude(sound.get(55), HIGH_HERTZ)).isBetween(2000.0, 6000.0);
        assertThat(amplitude(sound.get(FRAMES - 1), LOW_HERTZ)).isLessThan(10);
    }

    @Test
    void inspectNamesTheTypeAndTheModes() throws IOException {
        assertThat(traugw("inspect", trauFrames()).output()).contains("amr_wb", "6.60", "8.85", "12.65", "sid_update");
    }

    @ParameterizedTest
    @CsvSource({"standard, RFC 3267 BW-efficient", "octet-aligned, RFC 3267 octet aligned"})
    void ourPacketsAreKnownToWiresharkAndToOurOwnTools(String format, String packing) throws IOException {
        List<String> payloads =
                traugw("convert", "uplink", "--payload", format, trauFrames()).lines();
        Path capture = capture(payloads);

        List<String> types = Outside.run(
                        "tshark",
                        "-r",
                        capture.toString(),
                        "-dudp.port==4000,rtp",
                        "-drtp.pt==113,amr",
                        "-oamr.mode:Wideband AMR",
                        "-oamr.encoding.version:" + packing,
                        "-Y!_ws.malformed && !_ws.expert",
                        "-Tfields",
                        "-eamr.wb.toc.ft")
                .lines()
                .toList();
        assertThat(types).hasSize(FRAMES).containsOnly("0", "1", "2", "9", "15");
        assertThat(traugw("inspect", capture).output()).contains("codec amr-wb");
        assertThat(traugw("convert", "uplink", "--payload", format, capture).lines())
                .isEqualTo(payloads);
    }

    private Path capture(List<String> payloads) throws IOException {
        List<byte[]> packets = IntStream.range(0, payloads.size())
                .mapToObj(i -> new Rtp(false, 113, i, SAMPLES * i, 1, payloads.get(i)).bytes())
                .toList();
        return new TestCapture().flow(5000, 20_000, packets).write(folder);
    }

    @Test
    void modesThatAreNotCarriedAreNamed() throws IOException {
        Path frame = file("frame", List.of(MAIN_PART));
        Invocation uplink = traugw("convert", "uplink", "--payload", "octet-aligned", frame);
        assertThat(uplink.lines()).containsExactly("f070");
        assertThat(uplink.err()).contains("AMR-WB at 15.85 kbit/s needs a sub-slot of 32 kbit/s");
        assertThat(traugw("inspect", frame).output()).contains("15.85", "needs_32_kbits");

        String payload = "f01c" + "a8".repeat(36);
        Path payloads = file("payloads", List.of("f07c", payload));
        assertThat(traugw("convert", "downlink", "--codec", "amr-wb", "--payload", "octet-aligned", payloads)
                        .refusal())
                .contains("AMR-WB at 14.25 kbit/s has no TRAU frame");
        assertThat(traugw("inspect", capture(Collections.nCopies(50, payload))).output())
                .contains("codec amr-wb");

        Path config = file("traugw.yaml", List.of(Rig.CLEARMODE, "speech: {amr-wb-mode-set: [0, 8]}"));
        assertThat(traugw("check", config).err()).contains("AMR-WB at 23.85 kbit/s needs a sub-slot of 32 kbit/s");
    }
}
