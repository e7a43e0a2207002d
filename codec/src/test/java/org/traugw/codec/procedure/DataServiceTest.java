package org.traugw.codec.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.codec.BitStrings.traffic;
import static org.traugw.codec.Codec.DATA_14400;
import static org.traugw.codec.Direction.DOWNLINK;
import static org.traugw.codec.FrameClass.NO_DATA;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameDecoder;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.codec.procedure.Service.Outcome;

class DataServiceTest {
    /** An uplink {@code NO_DATA} stands for a damaged frame. */
    @ParameterizedTest
    @CsvSource({
        "DATA, DATA, DATA, DATA, PASSED",
        "DATA, DATA, NO_DATA, IDLE, IDLE",
        "DATA, DATA_SYNC, DATA, DATA_SYNC, IDLE",
        "DATA_SYNC, NO_DATA, DATA, DATA_SYNC, IDLE",
        "DATA_SYNC, IDLE, DATA, DATA, PASSED"
    })
    void answersSyncFramesInKindAndFillsGapsWithIdleFrames(
            FrameClass first, FrameClass second, FrameClass offered, FrameClass sent, Outcome outcome) {
        Service service = Service.of(DATA_14400, ServiceOptions.DEFAULT);
        for (FrameClass uplink : List.of(first, second)) {
            TrafficFrame frame = traffic(DATA_14400, uplink, "");
            frame.control().setValid(uplink != NO_DATA);
            service.uplink(frame);
        }
        TrafficFrame frame = traffic(DATA_14400, offered, "");
        assertThat(service.downlink(frame)).isEqualTo(outcome);

        TrauFrame line = new TrauFrame(Rate.KBIT_16);
        new FrameEncoder(Rate.KBIT_16, DOWNLINK).encode(frame, line);
        new FrameDecoder(Rate.KBIT_16, DOWNLINK).decode(line, frame);
        assertThat(frame.frameClass()).isEqualTo(sent);
    }
}
