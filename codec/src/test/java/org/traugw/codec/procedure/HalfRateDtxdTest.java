package org.traugw.codec.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.codec.BitStrings.traffic;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;

/** TS 48.061 6.6.2.2. */
class HalfRateDtxdTest {
    /** Each uplink frame is its DTXd, or x for a CRC error with DTXd = 1. A 1 in the result is a SID sent as such. */
    @ParameterizedTest
    @CsvSource({"00110, 00011", "11001, 11100", "010101, 000000", "01x11, 00001", "0xx0, 0000"})
    void dtxChangesAfterTwoSoundFramesInARow(String flags, String expected) {
        Service service = Service.of(Codec.HR, ServiceOptions.DEFAULT);
        StringBuilder dtx = new StringBuilder();
        for (int i = 0; i < flags.length(); i++) {
            char flag = flags.charAt(i);
            TrafficFrame uplink = traffic(Codec.HR, flag == 'x' ? FrameClass.NO_DATA : FrameClass.SPEECH_GOOD, "");
            uplink.control().setValid(true);
            uplink.control().setDtxd(flag != '0');
            service.uplink(uplink);
            assertThat(uplink.control().dtxd()).isEqualTo(flag != '0');

            TrafficFrame downlink = traffic(Codec.HR, FrameClass.SID_UPDATE, "0".repeat(33) + "1".repeat(79));
            service.downlink(downlink);
            dtx.append(downlink.frameClass() == FrameClass.SID_UPDATE ? 1 : 0);
        }
        assertThat(dtx).hasToString(expected);
    }
}
