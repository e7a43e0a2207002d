package org.traugw.metrics;

import java.util.List;

/** The metrics of a line. Each has the label {@code line} besides those listed, and none has a label for a call. */
public enum Family {
    TUNNEL_PACKETS("tunnel.packets", "Packets carried by the line's tunnels", "direction"),
    TUNNEL_EVENTS("tunnel.events", "Gaps, silences and other events on the line's tunnels", "event"),
    RTP_PACKETS("rtp.packets", "RTP packets sent to (uplink) and received from (downlink) the MGW", "direction"),
    MULTIPLEXED_PACKETS(
            "rtp.multiplexed.packets", "RTP packets that were entries of multiplexed datagrams", "direction"),
    RTP_LOST("rtp.lost.packets", "RTP packets lost: downlink by our count, uplink by the MGW's reports", "direction"),
    RECOVERED_BLOCKS("rtp.recovered.blocks", "Blocks of 20 ms of downlink data that came only as redundant copies"),
    DROPPED_PACKETS("dropped.packets", "Packets that were not used or not sent", "leg", "reason"),
    FRAMES("frames", "TRAU frames received from and sent to the BTS", "direction", "codec"),
    AMR_FRAMES("amr.frames", "AMR and AMR-WB speech frames by codec mode", "direction", "mode"),
    RADIO_FRAMES("radio.frames", "Uplink frames by the BTS's verdict on what it received from the phone", "quality"),
    FRAME_ERRORS("frame.errors", "Uplink frames damaged or lost between the BTS and the gateway", "reason"),
    DROPPED_FRAMES("dropped.frames", "Sound frames that could not be passed on", "direction", "reason"),
    FILL_FRAMES("fill.frames", "Downlink frames that the gateway made up", "reason"),
    JITTER_BUFFER_EVENTS("jitter.buffer.events", "Changes of the downlink's playout delay", "event"),
    CHANNEL_EVENTS("channel.events", "In-band procedures on the line's sub-slots", "event"),
    LAPD_FRAMES("lapd.frames", "Sound frames received and sent on the line's signalling timeslots", "direction"),
    LAPD_ERRORS("lapd.errors", "Damaged frames on the line's signalling timeslots", "reason"),
    LAPD_DROPPED("lapd.dropped.frames", "Sound LAPD frames that could not be passed on", "direction", "reason"),
    RSL_MESSAGES("rsl.messages", "RSL messages that were listened to; all are passed on untouched", "result");

    private final String metric;
    private final String help;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
    private final List<String> labels;

    Family(String metric, String help, String... labels) {
        this.metric = "traugw." + metric;
        this.help = help;
        this.labels = List.of(labels);
    }

    String metric() {
        return metric;
    }

    String help() {
        return help;
    }

    List<String> labels() {
        return labels;
    }
}
