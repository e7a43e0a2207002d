package org.traugw.codec.payload;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;

/** The downlink's side of the formats whose uplink the conversion vectors cover. */
class ExtendedPayloadsTest {
    private static List<String> unpack(PayloadFormat format, Codec codec, String pattern) {
        byte[] payload = HexFormat.of().parseHex(pattern.replace("S", "0164b8e580000000000000000000"));
        List<String> frames = new ArrayList<>();
        int count = format.mapping(codec)
                .orElseThrow()
                .unpack(
                        payload,
                        0,
                        payload.length,
                        new TrafficFrame(),
                        (frame, i, n) -> frames.add(frame.frameClass()
                                + (codec == Codec.AMR ? "/" + frame.mode() + "/" + frame.request() : "")));
        return count == PayloadMapping.MALFORMED ? List.of("malformed") : frames;
    }

    @ParameterizedTest
    @CsvSource({
        "STANDARD,  HR,  00S,                            SPEECH_GOOD",
        "STANDARD,  HR,  S,                              SPEECH_GOOD",
        "STANDARD,  HR,  0164b8e5ffffffffffffffffffff,   SID_UPDATE",
        "STANDARD,  HR,  20S,                            SID_UPDATE",
        "STANDARD,  HR,  80f020SS,                       SPEECH_GOOD NO_DATA SID_UPDATE",
        "STANDARD,  HR,  30S,                            malformed",
        "STANDARD,  HR,  80S,                            malformed",
        "TW_TS_002, HR,  69S,                            NO_DATA",
        "TW_TS_002, HR,  10,                             SID_BAD",
        "TW_TS_002, HR,  14,                             malformed",
        "TW_TS_006, AMR, 7e7e820a,                       ONSET/2/7",
        "TW_TS_006, AMR, 7e7e,                           NO_DATA/-1/7",
        "TW_TS_006, AMR, 4806d390c74ba95c11f31f4e94e2,   SPEECH_DEGRADED/0/4",
        "TW_TS_006, AMR, 4806d390c74ba95c11f31f4e94,     malformed",
        "TW_TS_007, DATA_4800, ffSff,                    DATA",
        "TW_TS_007, DATA_4800, 7fSff,                    malformed"
    })
    void readsEachForm(PayloadFormat format, Codec codec, String payload, String expected) {
        String whole = codec == Codec.DATA_4800 ? payload.replace("S", "a5".repeat(14)) : payload;
        assertThat(String.join(" ", unpack(format, codec, whole))).isEqualTo(expected);
    }
}
