package org.traugw.metrics;

import static org.traugw.metrics.Family.CHANNEL_EVENTS;
import static org.traugw.metrics.Family.DROPPED_FRAMES;
import static org.traugw.metrics.Family.DROPPED_PACKETS;
import static org.traugw.metrics.Family.FILL_FRAMES;
import static org.traugw.metrics.Family.FRAME_ERRORS;
import static org.traugw.metrics.Family.JITTER_BUFFER_EVENTS;
import static org.traugw.metrics.Family.LAPD_DROPPED;
import static org.traugw.metrics.Family.LAPD_ERRORS;
import static org.traugw.metrics.Family.LAPD_FRAMES;
import static org.traugw.metrics.Family.MULTIPLEXED_PACKETS;
import static org.traugw.metrics.Family.RADIO_FRAMES;
import static org.traugw.metrics.Family.RECOVERED_BLOCKS;
import static org.traugw.metrics.Family.RSL_MESSAGES;
import static org.traugw.metrics.Family.RTP_LOST;
import static org.traugw.metrics.Family.RTP_PACKETS;
import static org.traugw.metrics.Family.TUNNEL_EVENTS;
import static org.traugw.metrics.Family.TUNNEL_PACKETS;

import java.util.List;

/** Everything that the media path counts, each with its metric and label values. */
public enum Event {
    // Counted for every frame, so they share a cache line.
    RTP_SENT(RTP_PACKETS, "uplink"),
    RTP_RECEIVED(RTP_PACKETS, "downlink"),
    RADIO_GOOD(RADIO_FRAMES, "good"),
    RTP_MULTIPLEXED_UPLINK(MULTIPLEXED_PACKETS, "uplink"),
    RTP_MULTIPLEXED_DOWNLINK(MULTIPLEXED_PACKETS, "downlink"),

    TUNNEL_UPLINK(TUNNEL_PACKETS, "uplink"),
    TUNNEL_DOWNLINK(TUNNEL_PACKETS, "downlink"),
    TUNNEL_GAP(TUNNEL_EVENTS, "gap"),
    TUNNEL_REORDERED(TUNNEL_EVENTS, "reordered"),
    TUNNEL_SILENT(TUNNEL_EVENTS, "silent"),
    TUNNEL_RESTART(TUNNEL_EVENTS, "restart"),
    TUNNEL_CONNECTED(TUNNEL_EVENTS, "connected"),
    TUNNEL_TIMED_OUT(TUNNEL_EVENTS, "timed_out"),
    TUNNEL_REJECTED(TUNNEL_EVENTS, "rejected"),
    TUNNEL_CIRCUIT_FAULT(TUNNEL_EVENTS, "circuit_fault"),
    TUNNEL_REMOTE_LOSS(TUNNEL_EVENTS, "remote_loss"),
    TUNNEL_REMOTE_DEFECT(TUNNEL_EVENTS, "remote_defect"),
    TUNNEL_SLIP(TUNNEL_EVENTS, "pass_through_slip"),
    E1_UNFRAMED(TUNNEL_EVENTS, "unframed"),
    E1_AMBIGUOUS(TUNNEL_EVENTS, "ambiguous"),
    E1_AIS(TUNNEL_EVENTS, "ais"),
    E1_REMOTE_ALARM(TUNNEL_EVENTS, "remote_alarm"),
    E1_ALIGNMENT_LOST(TUNNEL_EVENTS, "alignment_lost"),
    E1_CRC_ERROR(TUNNEL_EVENTS, "crc4_error"),
    E1_REMOTE_CRC_ERROR(TUNNEL_EVENTS, "remote_crc4_error"),
    TUNNEL_NO_SESSION(DROPPED_PACKETS, "tunnel", "no_session"),
    TUNNEL_UNKNOWN_SOURCE(DROPPED_PACKETS, "tunnel", "unknown_source"),
    TUNNEL_MALFORMED(DROPPED_PACKETS, "tunnel", "malformed"),
    TUNNEL_WRONG_SIZE(DROPPED_PACKETS, "tunnel", "wrong_size"),
    TUNNEL_OVERSIZED(DROPPED_PACKETS, "tunnel", "oversized"),
    TUNNEL_OVERLOAD(DROPPED_PACKETS, "tunnel", "overload"),
    TUNNEL_LATE(DROPPED_PACKETS, "tunnel", "late_or_duplicate"),
    TUNNEL_OUT_OF_WINDOW(DROPPED_PACKETS, "tunnel", "out_of_window"),
    TUNNEL_SOCKET_ERROR(DROPPED_PACKETS, "tunnel", "socket_error"),

    RTP_LOST_UPLINK(RTP_LOST, "uplink"),
    RTP_LOST_DOWNLINK(RTP_LOST, "downlink"),
    RTP_RECOVERED(RECOVERED_BLOCKS),
    RTP_UNKNOWN_SOURCE(DROPPED_PACKETS, "rtp", "unknown_source"),
    RTP_MALFORMED(DROPPED_PACKETS, "rtp", "malformed"),
    RTP_OVERSIZED(DROPPED_PACKETS, "rtp", "oversized"),
    RTP_KEEPALIVE(DROPPED_PACKETS, "rtp", "keepalive"),
    RTP_PAYLOAD_TYPE(DROPPED_PACKETS, "rtp", "payload_type"),
    RTP_MODE(DROPPED_PACKETS, "rtp", "connection_mode"),
    RTP_BAD_PAYLOAD(DROPPED_PACKETS, "rtp", "bad_payload"),
    RTP_BAD_REDUNDANCY(DROPPED_PACKETS, "rtp", "bad_redundancy"),
    RTP_SOCKET_ERROR(DROPPED_PACKETS, "rtp", "socket_error"),

    RADIO_DEGRADED(RADIO_FRAMES, "degraded"),
    RADIO_BAD(RADIO_FRAMES, "bad"),
    RADIO_SID(RADIO_FRAMES, "sid"),
    RADIO_NO_DATA(RADIO_FRAMES, "no_data"),

    ERROR_SYNC(FRAME_ERRORS, "sync"),
    ERROR_CRC(FRAME_ERRORS, "crc"),
    ERROR_CONTROL(FRAME_ERRORS, "control_bits"),
    ERROR_TUNNEL_LOSS(FRAME_ERRORS, "tunnel_loss"),

    UPLINK_UNKNOWN_MODE(DROPPED_FRAMES, "uplink", "unknown_mode"),
    UPLINK_OTHER_CODEC(DROPPED_FRAMES, "uplink", "other_codec"),
    UPLINK_MODE_SET(DROPPED_FRAMES, "uplink", "mode_set"),
    UPLINK_TRANSCODER(DROPPED_FRAMES, "uplink", "transcoder"),
    DOWNLINK_TRANSCODER(DROPPED_FRAMES, "downlink", "transcoder"),
    UPLINK_NO_RFCI(DROPPED_FRAMES, "uplink", "no_rfci"),
    UPLINK_OTHER_SERVICE(DROPPED_FRAMES, "uplink", "other_service"),
    DOWNLINK_OTHER_CODEC(DROPPED_FRAMES, "downlink", "other_codec"),
    DOWNLINK_MODE_SET(DROPPED_FRAMES, "downlink", "mode_set"),
    DOWNLINK_BAD_FRAME(DROPPED_FRAMES, "downlink", "bad_frame"),
    DOWNLINK_SIGNALLING(DROPPED_FRAMES, "downlink", "signalling"),
    DOWNLINK_LATE(DROPPED_FRAMES, "downlink", "late"),
    DOWNLINK_DUPLICATE(DROPPED_FRAMES, "downlink", "duplicate"),
    DOWNLINK_SLIP(DROPPED_FRAMES, "downlink", "slip"),

    FILL_SUBSTITUTED(FILL_FRAMES, "substituted"),
    FILL_COMFORT_NOISE(FILL_FRAMES, "comfort_noise"),
    FILL_IDLE(FILL_FRAMES, "idle"),

    BUFFER_GREW(JITTER_BUFFER_EVENTS, "grew"),
    BUFFER_SHRANK(JITTER_BUFFER_EVENTS, "shrank"),
    BUFFER_RESTARTED(JITTER_BUFFER_EVENTS, "restarted"),

    ALLOCATED(CHANNEL_EVENTS, "allocated"),
    MODIFIED(CHANNEL_EVENTS, "modified"),
    RELEASED(CHANNEL_EVENTS, "released"),
    SYNC_LOST(CHANNEL_EVENTS, "sync_lost"),
    URGENT_ALARM(CHANNEL_EVENTS, "urgent_alarm"),
    HANDOVER(CHANNEL_EVENTS, "handover"),
    TIME_ALIGNMENT(CHANNEL_EVENTS, "time_alignment"),
    TIME_ALIGNMENT_ABANDONED(CHANNEL_EVENTS, "time_alignment_abandoned"),
    PHASE_ALIGNMENT(CHANNEL_EVENTS, "phase_alignment"),
    MODE_REQUEST_IGNORED(CHANNEL_EVENTS, "mode_request_ignored"),
    OAM_RECEIVED(CHANNEL_EVENTS, "oam_received"),
    OAM_SENT(CHANNEL_EVENTS, "oam_sent"),
    OAM_ACKNOWLEDGED(CHANNEL_EVENTS, "oam_acknowledged"),
    TFO_CONFIGURATION(CHANNEL_EVENTS, "tfo_configuration"),
    IUUP_INITIALISED(CHANNEL_EVENTS, "iuup_initialised"),
    IUUP_INITIALISATION_FAILED(CHANNEL_EVENTS, "iuup_initialisation_failed"),
    IUUP_PEER_ERROR(CHANNEL_EVENTS, "iuup_peer_error"),
    INTERNAL_ERROR(CHANNEL_EVENTS, "internal_error"),

    LAPD_UPLINK(LAPD_FRAMES, "uplink"),
    LAPD_DOWNLINK(LAPD_FRAMES, "downlink"),
    LAPD_FCS_ERROR(LAPD_ERRORS, "fcs"),
    LAPD_ABORT(LAPD_ERRORS, "abort"),
    LAPD_TOO_SHORT(LAPD_ERRORS, "too_short"),
    LAPD_TOO_LONG(LAPD_ERRORS, "too_long"),
    LAPD_NO_LINK(LAPD_DROPPED, "uplink", "no_link"),
    LAPD_OVERFLOW(LAPD_DROPPED, "downlink", "overflow"),
    LAPD_EXPIRED(LAPD_DROPPED, "downlink", "expired"),

    RSL_READ(RSL_MESSAGES, "read"),
    RSL_UNKNOWN(RSL_MESSAGES, "unknown"),
    RSL_CUT(RSL_MESSAGES, "cut"),
    RSL_REPEATED(RSL_MESSAGES, "repeated"),
    RSL_EARLY(RSL_MESSAGES, "out_of_sequence"),
    RSL_GAP(RSL_MESSAGES, "gap");

    private final Family family;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
    private final List<String> values;

    Event(Family family, String... values) {
        this.family = family;
        this.values = List.of(values);
    }

    Family family() {
        return family;
    }

    List<String> labelValues() {
        return values;
    }
}
