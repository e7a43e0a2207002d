package org.traugw.codec.frame;

import static org.traugw.codec.frame.Span.c;
import static org.traugw.codec.frame.Span.d;
import static org.traugw.codec.frame.Span.s;

import org.traugw.codec.internal.SpeechTables;

/** The D bits of the speech frames at 16 kbit/s, line for line as in GSM 08.60 3.5.1 and TS 48.060 5.5.1.3.2. */
final class SpeechLayouts {
    static final Layout FR = Layout.of(Structure.SPEECH).bits(d(1, 260)).build(frOrder());

    // spotless:off
    static final Layout EFR = Layout.of(Structure.SPEECH)
            .bits(d(2, 39))   .crc(d(40, 42),   d(1, 22), d(25, 27), d(29))
            .bits(d(43, 95))  .crc(d(96, 98),   d(43, 52), d(91, 92))
            .bits(d(99, 148)) .crc(d(149, 151), d(99, 103), d(105), d(144, 145))
            .bits(d(152, 204)).crc(d(205, 207), d(152, 161), d(200, 201))
            .bits(d(208, 257)).crc(d(258, 260), d(208, 212), d(214), d(253, 254))
            .build();

    /** By codec mode. */
    static final Layout[] AMR = {
        amr().bits(d(45, 92))  .crc(d(93, 95),   c(1, 25), s(1, 16), s(18, 19), s(21, 29), s(45, 48))
             .bits(d(96, 108)) .crc(d(109, 111), s(49, 50))
             .bits(d(112, 132)).crc(d(133, 135), s(62, 63), s(79, 82))
             .bits(d(136, 148)).crc(d(149, 151), s(83, 84))
             .build(amrOrder(0)),
        amr().bits(d(47, 92))  .crc(d(93, 95),   c(1, 25), s(1, 16), s(19, 29), s(42, 46))
             .bits(d(96, 114)) .crc(d(115, 117), s(47, 48), s(61, 65))
             .bits(d(118, 136)).crc(d(137, 139), s(66, 67), s(80, 84))
             .bits(d(140, 158)).crc(d(159, 161), s(85, 86), s(99, 103))
             .build(amrOrder(1)),
        amr().bits(d(42, 92))  .crc(d(93, 95),   c(1, 25), s(1, 17), s(27, 34), s(48, 51))
             .bits(d(96, 116)) .crc(d(117, 119), s(52, 54), s(69, 72))
             .bits(d(120, 144)).crc(d(145, 147), s(73, 80), s(94, 97))
             .bits(d(148, 168)).crc(d(169, 171), s(98, 100), s(115, 118))
             .build(amrOrder(2)),
        amr().bits(d(38, 92))  .crc(d(93, 95),   c(1, 25), s(1, 17), s(20), s(24), s(27, 34), s(49, 53))
             .bits(d(96, 120)) .crc(d(121, 123), s(56, 59), s(74, 78))
             .bits(d(124, 152)).crc(d(153, 155), s(81, 88), s(103, 107))
             .bits(d(156, 180)).crc(d(181, 183), s(110, 113), s(128, 132))
             .build(amrOrder(3)),
        amr().bits(d(35, 92))  .crc(d(93, 95),   c(1, 25), s(1, 20), s(22, 24), s(27, 32), s(52, 53), s(55, 57))
             .bits(d(96, 124)) .crc(d(125, 127), s(59, 61), s(81, 82), s(84, 86))
             .bits(d(128, 159)).crc(d(160, 162), s(88, 93), s(113, 114), s(116, 118))
             .bits(d(163, 191)).crc(d(192, 194), s(120, 122), s(142, 143), s(145, 146))
             .build(amrOrder(4)),
        amr().bits(d(32, 92))  .crc(d(93, 95),   c(1, 25), s(1, 35), s(53, 54), s(57), s(60))
             .bits(d(96, 127)) .crc(d(128, 130), s(62, 65), s(85, 86), s(89, 92))
             .bits(d(131, 164)).crc(d(165, 167), s(94, 101), s(119, 120), s(123, 126))
             .bits(d(168, 199)).crc(d(200, 202), s(128, 131), s(151, 152), s(155, 158))
             .build(amrOrder(5)),
        amr().bits(d(21, 92))  .crc(d(93, 95),   c(1, 25), d(1, 20), s(1, 25), s(27, 34), s(66, 67), s(69, 70))
             .bits(d(96, 138)) .crc(d(139, 141), s(73, 76), s(109, 110), s(112, 113))
             .bits(d(142, 187)).crc(d(188, 190), s(116, 123), s(155, 156), s(158, 159))
             .bits(d(191, 233)).crc(d(254, 256), s(162, 165), s(198, 199), s(201, 202), d(234, 253))
             .build(amrOrder(6)),
        amr().bits(d(1, 91))   .crc(d(92, 94),   c(1, 25), s(1, 29), s(39, 50), s(87, 89))
             .bits(d(95, 144)) .crc(d(145, 147), s(92, 100), s(137, 139))
             .bits(d(148, 200)).crc(d(201, 203), s(142, 153), s(190, 192))
             .bits(d(204, 253)).crc(d(254, 256), s(195, 199), s(201, 203), s(240, 242))
             .build(amrOrder(7)),
    };

    /** By the frame's code for the mode. The last two are main parts at 32 kbit/s, as far as their CRC, to know them by. */
    static final Layout[] AMR_WB = {
        amr().bits(d(30, 92)) .crc(d(93, 95),   c(1, 25), s(1, 63)) .bits(d(96, 164)) .build(amrWbOrder(0)),
        amr().bits(d(12, 92)) .crc(d(93, 95),   c(1, 25), s(1, 81)) .bits(d(96, 191)) .build(amrWbOrder(1)),
        amr().bits(d(1, 100)) .crc(d(101, 103), c(1, 25), s(1, 100)).bits(d(104, 256)).build(amrWbOrder(2)),
        amr().bits(d(1, 92))  .crc(d(93, 95),   c(1, 25), s(1, 92)) .build(),
        amr().bits(d(15, 92)) .crc(d(93, 95),   c(1, 25), s(1, 78)) .build(),
    };
    // spotless:on

    static final Layout AMR_NO_SPEECH =
            amr().bits(d(58, 92)).crc(d(93, 95), c(1, 25), d(32, 92)).build();

    private SpeechLayouts() {}

    private static Layout.Builder amr() {
        return Layout.of(Structure.AMR);
    }

    static int[] amrOrder(int mode) {
        return SpeechTables.numbers("amr_order_" + mode);
    }

    private static int[] amrWbOrder(int mode) {
        return SpeechTables.numbers("amr_wb_order_" + mode);
    }

    /** The TRAU frame has each FR parameter with its least significant bit first, RFC 3551 with its most. */
    private static int[] frOrder() {
        int[] order = new int[260];
        int start = 0;
        for (int width : SpeechTables.numbers("fr_param_bits")) {
            for (int i = 0; i < width; i++) {
                order[start + i] = start + width - 1 - i;
            }
            start += width;
        }
        return order;
    }
}
