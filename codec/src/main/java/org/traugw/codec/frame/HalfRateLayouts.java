package org.traugw.codec.frame;

import static org.traugw.codec.frame.Span.c;
import static org.traugw.codec.frame.Span.d;
import static org.traugw.codec.frame.Span.s;
import static org.traugw.codec.frame.SpeechLayouts.amrOrder;

/** The D bits of the half-rate speech frames (TS 48.061). */
final class HalfRateLayouts {
    // spotless:off
    static final Layout HR_8 = Layout.of(Structure.HALF_SPEECH)
            .bits(d(1, 112)).crc(new Span('p', 1, 3), d(1, 44))
            .build();

    /** In the numbering of a full-rate frame, whose D1 is UFI here. */
    static final Layout HR_16 = Layout.of(Structure.SPEECH)
            .bits(d(2, 45)).crc(d(46, 48), d(2, 45))
            .bits(d(49, 116))
            .build();

    /** By codec mode. */
    static final Layout[] AMR = {
        low().bits(d(4, 51))   .crc(d(52, 54),   c(1, 5), s(1, 16), s(18, 19), s(21, 29), s(45, 48))
             .bits(d(60, 72))  .crc(d(73, 75),   d(55, 59), s(49, 50))
             .bits(d(76, 96))  .crc(d(97, 99),   s(62, 63), s(79, 82))
             .bits(d(100, 112)).crc(d(113, 115), s(83, 84))
             .build(amrOrder(0)),
        low().bits(d(6, 51))   .crc(d(52, 54),   c(1, 5), s(1, 16), s(19, 29), s(42, 46))
             .bits(d(60, 78))  .crc(d(79, 81),   d(55, 59), s(47, 48), s(61, 65))
             .bits(d(82, 100)) .crc(d(101, 103), s(66, 67), s(80, 84))
             .bits(d(104, 122)).crc(d(123, 125), s(85, 86), s(99, 103))
             .build(amrOrder(1)),
        low().bits(d(1, 51))   .crc(d(52, 54),   c(1, 5), s(1, 17), s(27, 34), s(48, 51))
             .bits(d(60, 126))
             .build(amrOrder(2)),
        Layout.of(Structure.AMR_6_70)
             .bits(d(1, 55))   .crc(d(56, 58),   c(1, 3), s(1, 17), s(20), s(24), s(27, 34), s(49, 53))
             .bits(d(59, 137))
             .build(amrOrder(3)),
        Layout.of(Structure.AMR_7_40)
             .bits(d(1, 58))   .crc(d(59, 61),   c(1, 3), s(1, 20), s(22, 24), s(27, 32), s(52, 53), s(55, 57))
             .bits(d(62, 151))
             .build(amrOrder(4)),
    };
    // spotless:on

    static final Layout AMR_NO_SPEECH =
            low().bits(d(17, 51)).crc(d(52, 54), c(1, 5), d(1, 51)).build();

    private HalfRateLayouts() {}

    private static Layout.Builder low() {
        return Layout.of(Structure.AMR_LOW);
    }
}
